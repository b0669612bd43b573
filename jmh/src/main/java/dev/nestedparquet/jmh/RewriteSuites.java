package dev.nestedparquet.jmh;

import static dev.nestedparquet.jmh.TpchQueries.Q1;
import static dev.nestedparquet.jmh.TpchQueries.Q12;
import static dev.nestedparquet.jmh.TpchQueries.Q3;
import static dev.nestedparquet.jmh.TpchQueries.Q4;
import static dev.nestedparquet.jmh.TpchQueries.Q4_EXISTS;
import static dev.nestedparquet.jmh.TpchQueries.Q6;

import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.jmh.Data.Input;
import dev.nestedparquet.jmh.Engine.Platform;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.DataFrameReader;

/** The same text on stock Spark and with our extension, which rewrites it. */
final class RewriteSuites {
  private static final Engine OFF = new Engine("off", "Stock Spark", Platform.STOCK_SPARK);
  private static final Engine ON = new Engine("on", "With the rewrite", Platform.REWRITING_SPARK);

  private static final String ORDERS = "$customers LATERAL VIEW explode(orders) a AS o";
  private static final String LINEITEMS = ORDERS + " LATERAL VIEW explode(o.lineitems) b AS l";

  private static final String SIZES =
      "SELECT size(o.lineitems) AS n, count(*) FROM $rows GROUP BY n ORDER BY n";

  /** The rewrite's worst case: no column is spared, and the scan takes no filter or aggregate. */
  private static final String EVERY_COLUMN = "SELECT bit_xor(xxhash64(l)) FROM $rows";

  /** Reads a table that has lists, so that every rule must look at it. */
  private static final String NO_CANDIDATE =
      """
      SELECT a.c_mktsegment, count(*) FROM $customers a JOIN $customers b USING (c_nationkey)
      WHERE a.c_acctbal > 0 AND b.c_name LIKE 'C%' GROUP BY a.c_mktsegment
      """;

  private static final int PLANS = 20;
  private static final double SAME_SPEED = 1.05;

  private RewriteSuites() {}

  static Suite explode(Data data) {
    Input customers = data.input(Generator.TPCH_CUSTOMERS, "customers");
    List<Case> five =
        List.of(
            query("Q1", customers, exploded(Q1, LINEITEMS)),
            query("Q3", customers, exploded(Q3, LINEITEMS)),
            query("Q4", customers, exploded(Q4, LINEITEMS)),
            query("Q6", customers, exploded(Q6, LINEITEMS)),
            query("Q12", customers, exploded(Q12, LINEITEMS)));
    String late = "exists(o.lineitems, l -> l.l_commitdate < l.l_receiptdate)";
    List<Case> cases = new ArrayList<>(five);
    cases.add(query("exists", customers, exploded(Q4_EXISTS, ORDERS).replace("$late", late)));
    cases.add(query("size", customers, exploded(SIZES, ORDERS)));
    cases.add(query("every column", customers, exploded(EVERY_COLUMN, LINEITEMS)));
    cases.add(planning(customers));
    List<Target> targets = new ArrayList<>(List.of(Target.faster(ON, OFF, five, 6)));
    for (Case row : cases) {
      targets.add(
          new Target(
              row.name() + ": time with the rewrite over time without",
              List.of(Cell.of(row, ON)),
              List.of(Cell.of(row, OFF)),
              Target.Bound.AT_MOST,
              SAME_SPEED));
    }
    return new Suite("rewrite", "Unchanged explode queries", List.of(OFF, ON), cases, targets);
  }

  static Suite nodeJoins(Data data) {
    Flattening rows = TpchQueries.onCustomers(data, Q3);
    Case flatten = Case.named("Q3, flatten").asking("Q3").with(ON, rows.joinInScan(Q3));
    Form joins = joinsOfNodes(rows.input());
    Case joined = Case.named("Q3, joins").asking("Q3").with(ON, joins).with(Engine.SPARK, joins);
    String what = "Q3 as joins of nodes over Q3 as flatten";
    return new Suite(
        "node-joins",
        "Joins of node relations",
        List.of(Engine.SPARK, ON),
        List.of(flatten, joined),
        List.of(Target.slower(ON, what, List.of(joined), List.of(flatten), 1.2)));
  }

  private static Form joinsOfNodes(Input customers) {
    return new Form(
        List.of(customers),
        session -> {
          String rows =
              "%s c JOIN %s o ON c._sk = o._ak0 JOIN %s l ON o._sk = l._ak1"
                  .formatted(
                      node(session, customers, ""),
                      node(session, customers, "orders"),
                      node(session, customers, "orders.lineitems"));
          return () -> session.askSpark(Q3.replace("$rows", rows));
        });
  }

  private static String node(Session session, Input input, String path) {
    DataFrameReader reader = session.spark().read().format("nested-parquet");
    return session.view(reader.option("node", path).load(input.file().toString()));
  }

  /** The query over lateral views, with the fields of their elements as columns. */
  private static String exploded(String sql, String from) {
    String columns = from.equals(ORDERS) ? "o, o.*" : "o.*, l, l.*";
    return sql.replace("$rows", "(SELECT c_mktsegment, " + columns + " FROM " + from + ")");
  }

  private static Case query(String name, Input customers, String sql) {
    return onBoth(
        name,
        customers,
        session -> {
          String text = named(sql, session, customers);
          return () -> session.askSpark(text);
        });
  }

  private static Case planning(Input customers) {
    return onBoth(
        "planning",
        customers,
        session -> {
          String text = named(NO_CANDIDATE, session, customers);
          return () -> {
            List<List<String>> schemas = new ArrayList<>();
            for (int i = 0; i < PLANS; i++) {
              schemas.add(
                  List.of(
                      session.spark().sql(text).queryExecution().executedPlan().schema().toDDL()));
            }
            return Answer.of(schemas);
          };
        });
  }

  private static Case onBoth(String name, Input customers, Form.Setup setup) {
    Form form = new Form(List.of(customers), setup);
    return Case.named(name).with(OFF, form).with(ON, form);
  }

  private static String named(String sql, Session session, Input customers) {
    return sql.replace(
        "$customers", session.view(session.spark().read().parquet(customers.file().toString())));
  }
}
