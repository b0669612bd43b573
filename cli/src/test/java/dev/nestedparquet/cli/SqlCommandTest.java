package dev.nestedparquet.cli;

import static dev.nestedparquet.cli.Run.USERS;
import static dev.nestedparquet.cli.Run.npq;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqlCommandTest {
  private static final String AWKWARD_VALUES =
      """
      SELECT 'a,"b"\\nc' AS text, '' AS empty, CAST(NULL AS INT) AS nothing, double('NaN') AS nan,
        float('-Infinity') AS low, 37734107D AS big, 0.1F AS tenth, 0.000000012BD AS small,
        x'00ff' AS bytes, DATE '0001-02-03' AS day, TIMESTAMP '1969-12-31 23:59:59.000001' AS instant,
        TIMESTAMP_NTZ '2020-01-02 03:04:00' AS wall,
        named_struct('a', 1Y, 'b', named_struct('c', 'é')) AS struct,
        CAST(NULL AS STRUCT<x: BOOLEAN>) AS none
      """;

  @TempDir Path folder;

  @Test
  void queriesTheSample() {
    String sql =
        "-- A comment\nSELECT posts.text, posts.comments.text FROM nested('%s') WHERE posts.comments.text LIKE '%%looks%%'";
    assertThat(npq("sql", sql.formatted(USERS), "--format=json").result())
        .isEqualTo("{\"text\":\"Found a new mud slide\",\"text_1\":\"That looks fun\"}\n");
  }

  /** Both routes print each type alike, in every format. */
  @Test
  void printsAwkwardValues() {
    String file = folder.resolve("values").toString();
    LocalSpark.run(
        new SparkOptions(),
        Progress.hidden(),
        spark -> {
          spark.conf().set("spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED");
          spark.sql(AWKWARD_VALUES).write().parquet(file);
        });
    String json =
        """
        {"text":"a,\\"b\\"\\nc","empty":"","nothing":null,"nan":"NaN","low":"-Infinity",\
        "big":37734107.0,"tenth":0.1,"small":0.000000012,"bytes":"AP8=","day":"0001-02-03",\
        "instant":"1969-12-31T23:59:59.000001Z","wall":"2020-01-02T03:04:00",\
        "struct":{"a":1,"b":{"c":"é"}},"none":null}
        """;
    String csv =
        """
        text,empty,nothing,nan,low,big,tenth,small,bytes,day,instant,wall,struct.a,struct.b.c,none.x
        "a,""b""
        c","",,NaN,-Infinity,37734107.0,0.1,0.000000012,AP8=,0001-02-03,\
        1969-12-31T23:59:59.000001Z,2020-01-02T03:04:00,1,é,
        """;
    String columns =
        "--columns=text,empty,nothing,nan,low,big,tenth,small,bytes,day,instant,wall,struct,none";
    assertThat(npq("sql", AWKWARD_VALUES, "--format=json").result()).isEqualTo(json);
    assertThat(npq("scan", file, columns, "--format=json").result()).isEqualTo(json);
    assertThat(npq("sql", AWKWARD_VALUES, "--format=csv").result()).isEqualTo(csv);
    assertThat(npq("scan", file, columns, "--format=csv").result()).isEqualTo(csv);
  }

  @Test
  void printsCollectionsLinesAndControlCharactersInATable() {
    String sql =
        "SELECT array(named_struct('a', 1), NULL) AS list, map(1, x'ff') AS map, 'x\\ny\\u001b' AS text, NULL AS n";
    assertThat(npq("sql", sql).result())
        .isEqualTo(
            """
            list            map           text   n
            --------------  ------------  -----  ----
            [{"a":1},null]  {"1":"/w=="}  x      NULL
                                          y\\x1b
            (1 row)
            """);
  }

  @Test
  void explainsAFailureInOneMessage() {
    npq("sql", "SELEC 1").failsWith("SELEC");
    npq("sql", "SELECT * FROM parquet.`pom.xml`").failsWith("pom.xml", "not a Parquet file");
    npq("sql", "SELECT nam FROM nested('" + USERS + "')").failsWith("nam", "name");
    npq("sql", "SELECT * FROM nested('" + USERS + "', node => 'post')").failsWith("'posts'");
    npq("sql", "SELECT * FROM nested('missing.parquet')").failsWith("missing.parquet");
    npq("sql", "SELECT 1 / (id - 5) FROM range(0, 9, 1, 3)", "--format=csv").failsWith("zero");
    npq("sql", "SELECT 1", "--conf=spark.sql.ansi.enabled=perhaps").failsWith("perhaps");
  }
}
