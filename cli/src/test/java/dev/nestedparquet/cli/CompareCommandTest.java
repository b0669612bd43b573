package dev.nestedparquet.cli;

import static dev.nestedparquet.cli.Run.USERS;
import static dev.nestedparquet.cli.Run.npq;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.internal.Settings;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {

  @Test
  void printsTheDecisionsBothTimesAndThatTheRowsAreEqual() {
    String sql =
        """
        SELECT name, p, rand() AS r, x'ff' AS bytes, map(name, 0.5D) AS m, DATE '2020-01-02' AS day
        FROM users LATERAL VIEW explode(posts) AS p
        """;

    assertThat(compare(sql).result())
        .matches(
            """
            Rewrote the lists of .*users.parquet as one scan of <root>, posts\\.
            Rewrite off: \\d+\\.\\d{3} s, 4 rows
            Rewrite on:  \\d+\\.\\d{3} s, 4 rows
            Speed-up:    \\d+\\.\\d times
            The rows are equal\\.
            """);
  }

  /** The query reads the setting, so its rows also show that each side runs under its own. */
  @Test
  void showsARowOfEachSideIfTheyDiffer() {
    String sql =
        """
        SELECT size(posts) AS posts, (SELECT reflect('%s', 'rewrites') FROM range(1)) AS rewrite
        FROM users WHERE name = 'otter'
        """
            .formatted(SettingProbe.class.getName());

    Run run = compare(sql);

    assertThat(run.status()).as(run.err()).isEqualTo(3);
    assertThat(run.out())
        .endsWith(
            """
            The rows differ.
            More often with the rewrite off: {"posts":2,"rewrite":"false"}
            More often with the rewrite on:  {"posts":2,"rewrite":"true"}
            """);
  }

  @Test
  void refusesToWrite(@TempDir Path folder) {
    Path target = folder.resolve("out");
    String insert = "INSERT OVERWRITE DIRECTORY '" + target + "' USING parquet SELECT * FROM users";

    compare(insert).failsWith("only a query");
    compare("EXECUTE IMMEDIATE \"" + insert + "\"").failsWith("only a query");
    assertThat(target).doesNotExist();
  }

  @Test
  void explainsAFailureInOneMessage() {
    compare("SELECT 1 / size(posts) FROM users").failsWith("With the rewrite off", "zero");
    npq("compare", "SELECT 1", "--table=users=missing.parquet").failsWith("missing.parquet");
    npq("compare", "SELECT 1", "--runs=0").failsWith("--runs");
  }

  private static Run compare(String sql) {
    return npq("compare", sql, "--table=users=" + USERS, "--runs=1");
  }

  /** Spark calls this by reflection. */
  public static final class SettingProbe {
    private SettingProbe() {}

    public static boolean rewrites() {
      return Settings.current().rewrites();
    }
  }
}
