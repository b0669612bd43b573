package dev.nestedparquet.cli;

import static dev.nestedparquet.cli.Run.USERS;
import static dev.nestedparquet.cli.Run.npq;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqlExplanationTest {
  @Test
  void printsThePlanAndEachDecisionAndWritesNothing(@TempDir Path folder) {
    Path target = folder.resolve("out");
    String sql =
        """
        INSERT OVERWRITE DIRECTORY '%1$s' USING parquet
        SELECT explode(followers) FROM parquet.`%2$s`
        UNION ALL SELECT size(followers) FROM parquet.`%2$s` WHERE rand(1) < 0.5 AND userId > 1
        """
            .formatted(target, USERS);

    assertThat(npq("explain", "--sql", sql).result())
        .contains("JoinTree: followers", "as one scan of <root>, followers.")
        .contains("alone because a nondeterministic condition");
    assertThat(target).doesNotExist();
  }
}
