package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.rewrite.Comparison.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReduceListsEarlyTest {
  private static final Comparison COMPARE = new Comparison();
  private static final String IDS = " (SELECT int(id) AS id FROM range(2, 8)) ids USING (id)";

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Shop.register(COMPARE.spark, folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id, size(tags) FROM shop JOIN" + IDS,
        "SELECT id, exists(tags, t -> t > 1), get(orders, 0).no FROM shop LEFT JOIN" + IDS,
        "SELECT sum(size(filter(tags, t -> t > 0))) FROM shop JOIN" + IDS,
        "SELECT 10 / (size(tags) + id), rank() OVER (ORDER BY id) FROM shop",
        "SELECT array_max(tags) FROM (SELECT /*+ REPARTITION(2, id) */ * FROM shop)",
        "SELECT n, size(tags) FROM (SELECT *, rank() OVER (ORDER BY id) n FROM shop) WHERE n > 1"
      })
  void onlyScalarsLeaveTheScan(String sql) {
    Outcome outcome = COMPARE.same(sql);
    assertThat(givesList(outcome)).as(outcome::explanation).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        // It can fail for a row that the join drops.
        "SELECT tags[1] FROM shop JOIN (SELECT int(id) AS id FROM range(5, 8)) ids USING (id)",
        // It is not null where the join makes the list null.
        "SELECT coalesce(size(tags), 7) FROM shop RIGHT JOIN" + IDS,
        "SELECT size(tags), tags FROM shop JOIN" + IDS,
        "SELECT array_contains(tags, ids.id) FROM shop JOIN (SELECT int(id) AS id FROM range(3)) ids",
        "SELECT size(tags), rand(1) FROM shop JOIN" + IDS
      })
  void theListStays(String sql) {
    assertThat(givesList(COMPARE.same(sql))).isTrue();
  }

  private static boolean givesList(Outcome outcome) {
    return Catalyst.holdsList(outcome.scan().schema());
  }
}
