package dev.nestedparquet.jmh;

import static dev.nestedparquet.jmh.Engine.COMET;
import static dev.nestedparquet.jmh.Engine.DUCKDB_FLAT;
import static dev.nestedparquet.jmh.Engine.EMBEDDED;
import static dev.nestedparquet.jmh.Engine.EXPLODE;
import static dev.nestedparquet.jmh.Engine.PRUNED;
import static dev.nestedparquet.jmh.Engine.SPARK;
import static dev.nestedparquet.jmh.Engine.SPARK_FLAT;
import static dev.nestedparquet.jmh.Engine.UNNEST;
import static dev.nestedparquet.jmh.TpchQueries.Q1;
import static dev.nestedparquet.jmh.TpchQueries.Q10;
import static dev.nestedparquet.jmh.TpchQueries.Q12;
import static dev.nestedparquet.jmh.TpchQueries.Q3;
import static dev.nestedparquet.jmh.TpchQueries.Q4;
import static dev.nestedparquet.jmh.TpchQueries.Q4_EXISTS;
import static dev.nestedparquet.jmh.TpchQueries.Q6;
import static dev.nestedparquet.jmh.TpchQueries.addFlatTo;
import static dev.nestedparquet.jmh.TpchQueries.onCustomers;
import static dev.nestedparquet.jmh.TpchQueries.onRegions;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The suites on nested TPC-H. */
final class TpchSuites {
  private static final Engine SMALL_HEAP =
      new Engine("embedded-512m", "Ours, embedded, 512 MB", Engine.Platform.EMBEDDED, "512m");

  private static final String LINEITEMS = "$lineitem";
  private static final String ORDERS = LINEITEMS + " JOIN $orders ON l_orderkey = o_orderkey";
  private static final String CUSTOMERS = ORDERS + " JOIN $customer ON o_custkey = c_custkey";
  private static final String NATIONS = CUSTOMERS + " JOIN $nation ON c_nationkey = n_nationkey";

  private TpchSuites() {}

  static Suite tpch(Data data) {
    List<Case> cases = fiveQueries(data, "");
    return new Suite(
        "tpch",
        "TPC-H at scale " + data.scaleText(),
        List.of(EXPLODE, PRUNED, COMET, UNNEST, SPARK_FLAT, DUCKDB_FLAT, SPARK, EMBEDDED),
        cases,
        List.of(
            Target.faster(SPARK, EXPLODE, cases, 8),
            Target.faster(SPARK, UNNEST, cases, 8),
            Target.faster(SPARK, PRUNED, cases, 3),
            Target.faster(EMBEDDED, DUCKDB_FLAT, cases, 2.5)));
  }

  static Suite copies(Data data) {
    List<Case> cases = fiveQueries(data.copied(10), "");
    return new Suite(
        "copies",
        "TPC-H at scale " + data.scaleText() + ", copied ten times",
        List.of(EXPLODE, PRUNED, COMET, UNNEST, SPARK),
        cases,
        List.of(
            Target.faster(SPARK, EXPLODE, cases, 15),
            Target.faster(SPARK, UNNEST, cases, 20),
            Target.faster(SPARK, PRUNED, cases, 4.5)));
  }

  static Suite fiveRecords(Data data) {
    Flattening customers = onCustomers(data, Q6);
    Case easy =
        Case.named("Q6, customers")
            .asking("Q6")
            .with(SPARK, customers.joinInScan(Q6))
            .with(EMBEDDED, TpchEmbedded.q6(customers));
    Flattening regions = onRegions(data, Q6);
    Case q6 =
        query("Q6, regions", regions, Q6, LINEITEMS, TpchEmbedded::q6)
            .asking("Q6")
            .with(SMALL_HEAP, TpchEmbedded.q6(regions));
    Case q10 = query("Q10, regions", onRegions(data, Q10), Q10, NATIONS, TpchEmbedded::q10);
    String what = "Q6 on regions over Q6 on customers";
    return new Suite(
        "five-records",
        "TPC-H at scale " + data.scaleText() + " in five records",
        List.of(EXPLODE, PRUNED, UNNEST, DUCKDB_FLAT, SPARK, EMBEDDED, SMALL_HEAP),
        List.of(easy, q6, q10),
        Stream.of(SPARK, EMBEDDED)
            .map(engine -> Target.slower(engine, what, List.of(q6), List.of(easy), 1.3))
            .toList());
  }

  static Suite scale(Data data) {
    Data tenfold = data.times(10);
    List<Case> small = fiveQueries(data, ", scale " + data.scaleText());
    List<Case> large = fiveQueries(tenfold, ", scale " + tenfold.scaleText());
    return new Suite(
        "scale",
        "Ten times the data in the same heap",
        List.of(SPARK, EMBEDDED),
        Stream.concat(small.stream(), large.stream()).toList(),
        Stream.of(SPARK, EMBEDDED)
            .map(engine -> Target.slower(engine, "time for ten times the data", large, small, 11))
            .toList());
  }

  private static List<Case> fiveQueries(Data data, String suffix) {
    return List.of(
        query("Q1" + suffix, onCustomers(data, Q1), Q1, LINEITEMS, TpchEmbedded::q1),
        query("Q3" + suffix, onCustomers(data, Q3), Q3, CUSTOMERS, TpchEmbedded::q3),
        q4("Q4" + suffix, data),
        query("Q6" + suffix, onCustomers(data, Q6), Q6, LINEITEMS, TpchEmbedded::q6),
        query("Q12" + suffix, onCustomers(data, Q12), Q12, ORDERS, TpchEmbedded::q12));
  }

  private static Case query(
      String name,
      Flattening nested,
      String sql,
      String join,
      Function<Flattening, Form> embedded) {
    Case row = nested.addTo(Case.named(name), sql).with(EMBEDDED, embedded.apply(nested));
    return addFlatTo(row, nested.input().data(), sql, join);
  }

  /**
   * We may also group Q4 by a computed key; the peers may use EXISTS, or a function of the list.
   */
  private static Case q4(String name, Data data) {
    Flattening lineitems = onCustomers(data, Q4);
    // In copied files an order's stored key repeats, so grouping by it would ask another question.
    Case row =
        data.copies() == 1
            ? query(name, lineitems, Q4, ORDERS, TpchEmbedded::q4)
            : Case.named(name);
    Flattening keyed = lineitems.withColumn("o_orderkey", "orders._sk");
    row = row.with(SPARK, keyed.joinInScan(Q4)).with(EMBEDDED, TpchEmbedded.q4(keyed));
    String subquery =
        "EXISTS (SELECT * FROM $lineitem WHERE l_orderkey = o_orderkey AND l_commitdate < l_receiptdate)";
    row = addFlatTo(row, data, Q4_EXISTS.replace("$late", subquery), "$orders");

    Flattening orders =
        new Flattening(
            lineitems.input(),
            List.of("orders"),
            Map.of(
                "o_orderpriority", "orders.o_orderpriority",
                "o_orderdate", "orders.o_orderdate",
                "lineitems", "orders.lineitems"));
    String spark = "exists(lineitems, l -> l.l_commitdate < l.l_receiptdate)";
    String duckDb = "len(list_filter(lineitems, lambda l: l.l_commitdate < l.l_receiptdate)) > 0";
    PrunedSchema pruned = onCustomers(data, Q4_EXISTS.replace("$late", spark)).pruned();
    row = orders.addSparkTo(row, Q4_EXISTS.replace("$late", spark), pruned);
    return orders.addDuckDbTo(row, Q4_EXISTS.replace("$late", duckDb), pruned);
  }
}
