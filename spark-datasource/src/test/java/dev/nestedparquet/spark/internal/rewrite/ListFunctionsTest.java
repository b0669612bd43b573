package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Functions on lists that the scan reads from files, beside generators, filters and aggregates. */
class ListFunctionsTest {
  private static final Comparison SHARED = new Comparison();

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Shop.register(SHARED.spark, folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT try_element_at(filter(orders, o -> o.note = 'true'), 1).items.sku, prices['x'] FROM shop",
        "SELECT map_from_entries(transform(filter(orders, o -> o.no > 0), o -> struct(o.no, o.note)))[10] FROM shop",
        "SELECT id, tags[1] FROM shop WHERE size(tags) > 1",
        "SELECT array_distinct(flatten(transform(orders, o -> coalesce(o.items.sku, array())))) FROM shop",
        "SELECT aggregate(orders, 0, (n, o) -> n + nvl(aggregate(o.items, 0, (m, i) -> m + nvl(i.qty, 0)), 0)) FROM shop",
        "SELECT t, filter(tags, x -> x > t), exists(orders, o -> o.no > t * 10) FROM shop LATERAL VIEW explode(tags) AS t",
        "SELECT z.tags, z.orders.no FROM shop LATERAL VIEW OUTER explode(arrays_zip(tags, orders)) AS z",
        "SELECT sum(size(filter(tags, x -> x >= id))), max(array_max(orders.no)) FROM shop GROUP BY day",
        "SELECT id FROM shop WHERE size(transform(orders, o -> o.no + id)) > 1 OR array_contains(tags, 0)",
        "SELECT transform_values(map_filter(prices, (k, v) -> k < 'z'), (k, v) -> v * 2) FROM shop",
        "SELECT transform(orders, (o, i) -> struct(i, upper(o.note), slice(o.items, 1, 1))) FROM shop",
      })
  void giveSparksRows(String sql) {
    assertThat(SHARED.same(sql).assertRewritten().scans()).isNotEmpty();
  }
}
