package dev.nestedparquet.jmh;

import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.jmh.Data.Input;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** TPC-H's queries with its validation parameters. Nesting takes the place of their joins. */
final class TpchQueries {
  static final String Q1 =
      """
      SELECT l_returnflag, l_linestatus, sum(l_quantity), sum(l_extendedprice),
        sum(l_extendedprice * (1 - l_discount)),
        sum(l_extendedprice * (1 - l_discount) * (1 + l_tax)),
        avg(l_quantity), avg(l_extendedprice), avg(l_discount), count(*)
      FROM $rows WHERE l_shipdate <= DATE '1998-09-02'
      GROUP BY l_returnflag, l_linestatus ORDER BY l_returnflag, l_linestatus
      """;

  static final String Q3 =
      """
      SELECT o_orderkey, o_orderdate, o_shippriority,
        sum(l_extendedprice * (1 - l_discount)) AS revenue
      FROM $rows
      WHERE c_mktsegment = 'BUILDING' AND o_orderdate < DATE '1995-03-15'
        AND l_shipdate > DATE '1995-03-15'
      GROUP BY o_orderkey, o_orderdate, o_shippriority
      ORDER BY revenue DESC, o_orderdate LIMIT 10
      """;

  /** Q4 over orders, with a place for the test that one of the lineitems was late. */
  static final String Q4_EXISTS =
      """
      SELECT o_orderpriority, count(*) FROM $rows
      WHERE o_orderdate >= DATE '1993-07-01' AND o_orderdate < DATE '1993-10-01' AND $late
      GROUP BY o_orderpriority ORDER BY o_orderpriority
      """;

  /** Q4 over lineitems. */
  static final String Q4 =
      """
      SELECT o_orderpriority, count(*) FROM (
        SELECT o_orderpriority, o_orderkey FROM $rows
        WHERE o_orderdate >= DATE '1993-07-01' AND o_orderdate < DATE '1993-10-01'
          AND l_commitdate < l_receiptdate
        GROUP BY o_orderpriority, o_orderkey)
      GROUP BY o_orderpriority ORDER BY o_orderpriority
      """;

  static final String Q6 =
      """
      SELECT sum(l_extendedprice * l_discount) FROM $rows
      WHERE l_shipdate >= DATE '1994-01-01' AND l_shipdate < DATE '1995-01-01'
        AND l_discount BETWEEN 0.05 AND 0.07 AND l_quantity < 24
      """;

  static final String Q10 =
      """
      SELECT c_custkey, c_name, c_acctbal, n_name, c_address, c_phone, c_comment,
        sum(l_extendedprice * (1 - l_discount)) AS revenue
      FROM $rows
      WHERE o_orderdate >= DATE '1993-10-01' AND o_orderdate < DATE '1994-01-01'
        AND l_returnflag = 'R'
      GROUP BY c_custkey, c_name, c_acctbal, n_name, c_address, c_phone, c_comment
      ORDER BY revenue DESC LIMIT 20
      """;

  static final String Q12 =
      """
      SELECT l_shipmode,
        sum(CASE WHEN o_orderpriority IN ('1-URGENT', '2-HIGH') THEN 1 ELSE 0 END),
        sum(CASE WHEN o_orderpriority NOT IN ('1-URGENT', '2-HIGH') THEN 1 ELSE 0 END)
      FROM $rows
      WHERE l_shipmode IN ('MAIL', 'SHIP') AND l_commitdate < l_receiptdate
        AND l_shipdate < l_commitdate
        AND l_receiptdate >= DATE '1994-01-01' AND l_receiptdate < DATE '1995-01-01'
      GROUP BY l_shipmode ORDER BY l_shipmode
      """;

  private static final Pattern COLUMN = Pattern.compile("\\b[ncol]_[a-z]+\\b");

  private TpchQueries() {}

  /** What the query needs from the file of customers. */
  static Flattening onCustomers(Data data, String sql) {
    Input file = data.input(Generator.TPCH_CUSTOMERS, "customers");
    return flattening(file, List.of("orders", "orders.lineitems"), sql);
  }

  /** What the query needs from the file of five regions. */
  static Flattening onRegions(Data data, String sql) {
    List<String> lists =
        List.of(
            "nations",
            "nations.customers",
            "nations.customers.orders",
            "nations.customers.orders.lineitems");
    return flattening(data.input(Generator.TPCH_REGIONS, "regions"), lists, sql);
  }

  /** Adds the forms for the flat tables, where {@code $rows} is this join of {@code $table}s. */
  static Case addFlatTo(Case row, Data data, String sql, String join) {
    String query = sql.replace("$rows", join);
    List<Input> tables =
        Stream.of("nation", "customer", "orders", "lineitem")
            .filter(table -> query.contains("$" + table))
            .map(table -> data.input(Generator.TPCH_FLAT, table))
            .toList();
    Form.Setup spark =
        session -> {
          String text =
              fill(
                  query,
                  tables,
                  table -> session.view(session.spark().read().parquet(table.file().toString())));
          return () -> session.askSpark(text);
        };
    String duckDb = fill(query, tables, Input::quoted);
    return row.with(Engine.SPARK_FLAT, new Form(tables, spark))
        .with(Engine.DUCKDB_FLAT, new Form(tables, session -> () -> session.askDuckDb(duckDb)));
  }

  private static String fill(String sql, List<Input> tables, Function<Input, String> name) {
    String filled = sql;
    for (Input table : tables) {
      filled = filled.replace("$" + table.table(), name.apply(table));
    }
    return filled;
  }

  /** Finds each column's list by the letter that its name starts with. */
  private static Flattening flattening(Input file, List<String> lists, String sql) {
    Map<String, String> columns = new TreeMap<>();
    for (String column : COLUMN.matcher(sql).results().map(MatchResult::group).toList()) {
      int list = lists.size() - 1 - "locn".indexOf(column.charAt(0));
      columns.put(column, list < 0 ? column : lists.get(list) + "." + column);
    }
    return new Flattening(file, lists, columns);
  }
}
