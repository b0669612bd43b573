package dev.nestedparquet.spark.internal.rewrite;

import static dev.nestedparquet.spark.internal.rewrite.Sales.ITEMS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.internal.exec.BatchAggregateExec;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The first phase of aggregates that keep values, and of those with nested keys. */
class AggregatesInScanTest {
  private static final Comparison SHARED = new Comparison();

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Sales.register(SHARED.spark, folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT place, count(*), sum(i.price)" + ITEMS + " GROUP BY 1",
        "SELECT place.path, i, count(*)" + ITEMS + " GROUP BY 1, 2",
        "SELECT make_dt_interval(shop), array(i.weight), max(i.name)" + ITEMS + " GROUP BY 1, 2",
        "SELECT i.product, shop, first(i.name), first(i.name, true), any_value(place)"
            + ITEMS
            + " GROUP BY 1, 2",
        "SELECT i.product, first(i.price), first(id), first(shop, true)" + ITEMS + " GROUP BY 1",
        "SELECT coalesce(i.product, -1), first(i.name)" + ITEMS + " GROUP BY 1",
        "SELECT customer, first(i) FILTER (WHERE i.price > 30), first(NULL), count(*)"
            + ITEMS
            + " GROUP BY 1",
        "SELECT first(i.name), first(i.name, true)" + ITEMS + " WHERE id < 0",
        "SELECT collect_list(i), collect_list(i.name), first(i.name, true)" + ITEMS,
        "SELECT collect_list(i.name), collect_set(i.name)" + ITEMS + " WHERE id < 0",
        "SELECT collect_set(i.product)" + ITEMS,
        "SELECT input_file_name(), count(*)" + ITEMS + " GROUP BY 1",
        "SELECT file, max(tag) FROM (SELECT input_file_name() AS file, md5(concat(input_file_name(), i.name)) AS tag"
            + ITEMS
            + ") WHERE file NOT LIKE '%part-00001%' GROUP BY 1",
        "SELECT customer, sort_array(collect_list(i.price)), array_sort(collect_list(place)), sum(i.price)"
            + ITEMS
            + " GROUP BY 1",
        "SELECT id, size(collect_set(place)), sort_array(collect_set(i.name), false)"
            + ITEMS
            + " GROUP BY 1",
        "SELECT shop, array_max(collect_list(i.name) FILTER (WHERE id % 2 = 0)), size(collect_list(map(1, i)))"
            + ITEMS
            + " GROUP BY 1",
        "SELECT shop, count(DISTINCT i.product), sort_array(collect_set(i.name))"
            + ITEMS
            + " GROUP BY 1",
      })
  void isOurs(String sql) {
    Comparison.Outcome outcome = SHARED.same(sql).assertRewritten();
    assertThat(aggregates(outcome)).as(outcome::explanation).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT customer, collect_list(i.name)" + ITEMS + " GROUP BY 1",
        "SELECT customer, collect_set(i.name)" + ITEMS + " GROUP BY 1",
        "SELECT customer, size(collect_list(id)), collect_list(id)[0]"
            + ITEMS
            + " WHERE i IS NOT NULL GROUP BY 1",
        "SELECT customer, array_sort(collect_list(id), (a, b) -> 0)" + ITEMS + " GROUP BY 1",
        "SELECT customer, first(i.name), size(collect_list(id))" + ITEMS + " GROUP BY 1",
        "SELECT shop, size(collect_set(i.weight))" + ITEMS + " GROUP BY 1",
        "SELECT shop, first(i.name), count(DISTINCT i.product)" + ITEMS + " GROUP BY 1",
        "SELECT i.product, first(i.name)" + ITEMS + " GROUP BY 1",
        "SELECT first(name), sum(n) FROM (SELECT i.name, count(*) AS n" + ITEMS + " GROUP BY 1)",
        "SELECT first(10 / (id - 2999))" + ITEMS + " WHERE i IS NOT NULL",
      })
  void staysWithSparkWhereTheDifferenceWouldShow(String sql) {
    Comparison.Outcome outcome = SHARED.same(sql).assertRewritten();
    assertThat(aggregates(outcome)).as(outcome::explanation).isFalse();
  }

  private static boolean aggregates(Comparison.Outcome outcome) {
    return outcome.has(BatchAggregateExec.class) || outcome.scan().plan().aggregation() != null;
  }
}
