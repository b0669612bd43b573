package dev.nestedparquet.jmh;

import static dev.nestedparquet.jointree.Aggregate.max;
import static dev.nestedparquet.jointree.Aggregate.sum;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.ipc.ArrowReader;

/** What a computed key costs: each lineitem's order, from the levels or from {@code l_orderkey}. */
final class KeySuite {
  private static final String QUANTITY = "l_quantity";
  private static final String KEY = "l_orderkey";
  private static final int LARGE_ORDER = 200;

  private static final String NO_KEY = "SELECT sum(l_quantity) FROM $rows";

  /** Needs every key, yet has an answer that does not depend on their values. */
  private static final String SCAN = NO_KEY + " HAVING max(l_orderkey) >= 0";

  private static final String GROUP =
      "SELECT count(*) FROM (SELECT sum(l_quantity) AS quantity FROM $rows GROUP BY l_orderkey)"
          + " WHERE quantity > "
          + LARGE_ORDER;

  private KeySuite() {}

  static Suite keys(Data data) {
    return new Suite(
        "keys",
        "Computed keys beside stored ones",
        List.of(Engine.SPARK_FLAT, Engine.DUCKDB_FLAT, Engine.SPARK, Engine.EMBEDDED),
        List.of(
            stored(data, "scan, no key", NO_KEY, KeySuite::noKey).asking("scan"),
            stored(data, "scan, stored key", SCAN, KeySuite::scan).asking("scan"),
            computed(data, "scan, computed key", SCAN, KeySuite::scan).asking("scan"),
            stored(data, "group, stored key", GROUP, KeySuite::group).asking("group"),
            computed(data, "group, computed key", GROUP, KeySuite::group).asking("group")),
        List.of());
  }

  private static Case stored(
      Data data, String name, String sql, Function<Flattening, Form> embedded) {
    Case row = ours(name, TpchQueries.onCustomers(data, sql), sql, embedded);
    return TpchQueries.addFlatTo(row, data, sql, "$lineitem");
  }

  private static Case computed(
      Data data, String name, String sql, Function<Flattening, Form> embedded) {
    return ours(
        name, TpchQueries.onCustomers(data, sql).withColumn(KEY, "orders._sk"), sql, embedded);
  }

  private static Case ours(
      String name, Flattening rows, String sql, Function<Flattening, Form> embedded) {
    return Case.named(name)
        .with(Engine.SPARK, rows.joinInScan(sql))
        .with(Engine.EMBEDDED, embedded.apply(rows));
  }

  private static Form noKey(Flattening rows) {
    return rows.embedded(query -> query.aggregate(sum(rows.column(QUANTITY))), Finish.sorted());
  }

  private static Form scan(Flattening rows) {
    return rows.embedded(
        query -> query.aggregate(sum(rows.column(QUANTITY)), max(rows.column(KEY))),
        totals -> Answer.of(List.of(Finish.rows(totals).get(0).subList(0, 1))));
  }

  private static Form group(Flattening rows) {
    return rows.embedded(
        query -> query.groupBy(rows.paths(KEY)).aggregate(sum(rows.column(QUANTITY))),
        KeySuite::countLargeOrders);
  }

  private static Answer countLargeOrders(ArrowReader orders) throws IOException {
    Float8Vector quantities = (Float8Vector) orders.getVectorSchemaRoot().getVector(1);
    long count = 0;
    while (orders.loadNextBatch()) {
      for (int row = 0; row < quantities.getValueCount(); row++) {
        count += quantities.get(row) > LARGE_ORDER ? 1 : 0;
      }
    }
    return Answer.of(List.of(List.of(count)));
  }
}
