package dev.nestedparquet.jmh;

import static dev.nestedparquet.jmh.Engine.REWRITTEN;
import static dev.nestedparquet.jmh.Engine.STOCK;
import static dev.nestedparquet.jmh.Engine.UNCHANGED;
import static dev.nestedparquet.jmh.TpchQueries.Q1;
import static dev.nestedparquet.jmh.TpchQueries.Q12;
import static dev.nestedparquet.jmh.TpchQueries.Q3;
import static dev.nestedparquet.jmh.TpchQueries.Q4;
import static dev.nestedparquet.jmh.TpchQueries.Q4_EXISTS;
import static dev.nestedparquet.jmh.TpchQueries.Q6;

import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.jmh.Data.Input;
import dev.nestedparquet.jmh.Suite.Timing;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.spark.sql.DataFrameReader;

/** The same text on stock Spark and with our extension, which rewrites it. */
final class RewriteSuites {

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

  /** The scale at which the customers take about 1 MB. */
  private static final double ONE_MEGABYTE = 0.0035;

  private RewriteSuites() {}

  static Suite decimals(Data data) {
    SparkTable table = EverydayTables.decimalCustomers(data);
    List<Case> cases =
        fiveQueries(
            (name, sql) ->
                Case.named(name)
                    .withAll(
                        UNCHANGED,
                        new Form(
                            List.of(table),
                            session -> {
                              String text = named(withEverydayNames(sql), session, table.folder());
                              return () -> session.askSpark(text);
                            })));
    List<Target> targets = List.of(Target.faster(REWRITTEN, STOCK, cases, 8));
    String title = "TPC-H over decimals at scale " + data.scaleText();
    return new Suite("decimals", title, UNCHANGED, cases, targets, Timing.COLD_AND_WARM);
  }

  static Suite firstQuery(Data data) {
    return firstQuery("first-query", "at scale " + data.scaleText(), data, 1.8);
  }

  static Suite firstQueryOnSmallFile(Data data) {
    return firstQuery("first-query-small", "on 1 MB", new Data(data.root(), ONE_MEGABYTE), 0.95);
  }

  static Suite firstQueryOnDecimals(Data data) {
    SparkTable table = EverydayTables.decimalCustomers(data);
    List<Case> cases =
        fiveQueries(
            (name, sql) -> fromReading(name, withEverydayNames(sql), table, table.folder()));
    String title = "The first query of a JVM, over decimals at scale " + data.scaleText();
    return new Suite("first-query-decimals", title, UNCHANGED, cases, List.of(), Timing.FRESH_JVM);
  }

  private static Suite firstQuery(String suite, String size, Data data, double target) {
    Input customers = data.input(Generator.TPCH_CUSTOMERS, "customers");
    List<Case> cases =
        fiveQueries((name, sql) -> fromReading(name, sql, customers, customers.file()));
    List<Target> targets = List.of(Target.faster(REWRITTEN, STOCK, cases, target));
    return new Suite(
        suite, "The first query of a JVM, " + size, UNCHANGED, cases, targets, Timing.FRESH_JVM);
  }

  /** Only starting Spark is left out of the time; listing and schema inference are in it. */
  private static Case fromReading(String name, String sql, Generated customers, Path path) {
    Form.Setup setup =
        session -> {
          session.spark();
          return () -> session.askSpark(named(sql, session, path));
        };
    return Case.named(name).withAll(UNCHANGED, new Form(List.of(customers), setup));
  }

  /** Makes a case of each query's name and text. */
  static List<Case> fiveQueries(BiFunction<String, String, Case> toCase) {
    return List.of(
        toCase.apply("Q1", exploded(Q1, LINEITEMS)),
        toCase.apply("Q3", exploded(Q3, LINEITEMS)),
        toCase.apply("Q4", exploded(Q4, LINEITEMS)),
        toCase.apply("Q6", exploded(Q6, LINEITEMS)),
        toCase.apply("Q12", exploded(Q12, LINEITEMS)));
  }

  /** The query with the names that its lists have in {@link EverydayTables}. */
  private static String withEverydayNames(String sql) {
    return sql.replace("(orders)", "(c_orders)").replace("o.lineitems", "o.o_lineitems");
  }

  static Suite explode(Data data) {
    Input customers = data.input(Generator.TPCH_CUSTOMERS, "customers");
    List<Case> five = fiveQueries((name, sql) -> query(name, customers, sql));
    String late = "exists(o.lineitems, l -> l.l_commitdate < l.l_receiptdate)";
    List<Case> cases = new ArrayList<>(five);
    cases.add(query("exists", customers, exploded(Q4_EXISTS, ORDERS).replace("$late", late)));
    cases.add(query("size", customers, exploded(SIZES, ORDERS)));
    cases.add(query("every column", customers, exploded(EVERY_COLUMN, LINEITEMS)));
    cases.add(planning(customers));
    List<Target> targets = new ArrayList<>(List.of(Target.faster(REWRITTEN, STOCK, five, 6)));
    for (Case row : cases) {
      targets.add(
          new Target(
              row.name() + ": time with the rewrite over time without",
              List.of(Cell.of(row, REWRITTEN)),
              List.of(Cell.of(row, STOCK)),
              Target.Bound.AT_MOST,
              SAME_SPEED));
    }
    return new Suite(
        "rewrite", "Unchanged explode queries", List.of(STOCK, REWRITTEN), cases, targets);
  }

  static Suite nodeJoins(Data data) {
    Flattening rows = TpchQueries.onCustomers(data, Q3);
    Case flatten = Case.named("Q3, flatten").asking("Q3").with(REWRITTEN, rows.joinInScan(Q3));
    Form joins = joinsOfNodes(rows.input());
    Case joined =
        Case.named("Q3, joins").asking("Q3").with(REWRITTEN, joins).with(Engine.SPARK, joins);
    String what = "Q3 as joins of nodes over Q3 as flatten";
    return new Suite(
        "node-joins",
        "Joins of node relations",
        List.of(Engine.SPARK, REWRITTEN),
        List.of(flatten, joined),
        List.of(Target.slower(REWRITTEN, what, List.of(joined), List.of(flatten), 1.2)));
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
          String text = named(sql, session, customers.file());
          return () -> session.askSpark(text);
        });
  }

  private static Case planning(Input customers) {
    return onBoth(
        "planning",
        customers,
        session -> {
          String text = named(NO_CANDIDATE, session, customers.file());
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
    return Case.named(name).with(STOCK, form).with(REWRITTEN, form);
  }

  private static String named(String sql, Session session, Path customers) {
    return sql.replace(
        "$customers", session.view(session.spark().read().parquet(customers.toString())));
  }
}
