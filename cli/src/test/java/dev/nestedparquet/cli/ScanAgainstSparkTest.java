package dev.nestedparquet.cli;

import static dev.nestedparquet.cli.Run.npq;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.internal.Settings;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gives scan and Spark's own reader the same random conditions and aggregates. */
class ScanAgainstSparkTest {
  private static final int CONDITIONS = 60;
  private static final int GROUPINGS = 3;

  @TempDir Path folder;

  @Test
  void answersAsSparkDoes() {
    LocalSpark.run(
        new SparkOptions(),
        Progress.hidden(),
        spark -> {
          spark.conf().set(Settings.REWRITE, false);
          spark.conf().set("spark.sql.codegen.wholeStage", false);
          spark.sql(RandomSql.TABLE).write().parquet(file());
          spark
              .read()
              .parquet(file())
              .selectExpr("id", "flag", "`sales region`", "date", "explode_outer(items) AS items")
              .createOrReplaceTempView("flat");
          for (int seed = 0; seed < Integer.getInteger("seeds", 2); seed++) {
            RandomSql random = new RandomSql(seed);
            compareConditions(spark, random);
            for (int i = 0; i < GROUPINGS; i++) {
              compareGroups(spark, random, i == 0 ? "" : random.keys());
            }
          }
        });
  }

  /** Spark computes all conditions in one query, as columns. */
  private void compareConditions(SparkSession spark, RandomSql random) {
    List<String> conditions = Stream.generate(() -> random.condition(2)).limit(CONDITIONS).toList();
    List<Row> rows =
        spark
            .sql("SELECT " + String.join(", ", conditions) + ", id, items.id FROM flat")
            .collectAsList();
    for (int i = 0; i < CONDITIONS; i++) {
      int column = i;
      List<String> expected =
          rows.stream()
              .filter(row -> Boolean.TRUE.equals(row.get(column)))
              .map(
                  row ->
                      "{\"id\":%s,\"items.id\":%s}"
                          .formatted(row.get(CONDITIONS), row.get(CONDITIONS + 1)))
              .sorted()
              .toList();
      assertThat(scan("--columns=id,items.id", "--where=" + conditions.get(i)))
          .as(conditions.get(i))
          .isEqualTo(expected);
    }
  }

  private void compareGroups(SparkSession spark, RandomSql random, String keys) {
    String condition = random.condition(1);
    String aggregates =
        String.join(
            ", ", IntStream.range(0, 8).mapToObj(i -> random.aggregate() + " AS a" + i).toList());
    String sql =
        keys.isEmpty()
            ? "SELECT %s FROM flat WHERE %s".formatted(aggregates, condition)
            : "SELECT %s, %s FROM flat WHERE %s GROUP BY ALL"
                .formatted(keys, aggregates, condition);
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try (Output out = new Output(printed)) {
      SparkResults.print(spark.sql(sql), Format.JSON, out);
    }
    String grouping = keys.isEmpty() ? "--limit=1" : "--group-by=" + keys;
    // Spark names a key by its last part.
    assertThat(scan(grouping, "--aggregate=" + aggregates, "--where=" + condition))
        .as(sql)
        .map(row -> row.replace("\"items.", "\""))
        .containsExactlyInAnyOrderElementsOf(printed.toString(UTF_8).lines().toList());
  }

  private List<String> scan(String... options) {
    Stream<String> command =
        Stream.of("scan", file(), "--flatten=items", "--outer", "--format=json");
    return npq(Stream.concat(command, Stream.of(options)).toArray(String[]::new))
        .result()
        .lines()
        .sorted()
        .toList();
  }

  private String file() {
    return folder.resolve("sales").toString();
  }
}
