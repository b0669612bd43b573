package dev.nestedparquet.jmh;

import static dev.nestedparquet.jointree.Aggregate.avg;
import static dev.nestedparquet.jointree.Aggregate.count;
import static dev.nestedparquet.jointree.Aggregate.sum;

import dev.nestedparquet.jointree.Term;
import java.time.LocalDate;

/** The {@link TpchQueries} through the embedded API. */
final class TpchEmbedded {
  private TpchEmbedded() {}

  static Form q1(Flattening rows) {
    Term quantity = rows.column("l_quantity");
    Term price = rows.column("l_extendedprice");
    return rows.embedded(
        query ->
            query
                .where(rows.column("l_shipdate").atMost(LocalDate.of(1998, 9, 2)))
                .groupBy(rows.paths("l_returnflag", "l_linestatus"))
                .aggregate(
                    sum(quantity),
                    sum(price),
                    sum(revenue(rows)),
                    sum(revenue(rows).times(rows.column("l_tax").plus(1))),
                    avg(quantity),
                    avg(price),
                    avg(rows.column("l_discount")),
                    count()),
        Finish.sorted());
  }

  static Form q3(Flattening rows) {
    LocalDate day = LocalDate.of(1995, 3, 15);
    return rows.embedded(
        query ->
            query
                .where(rows.column("c_mktsegment").equalTo("BUILDING"))
                .where(rows.column("o_orderdate").lessThan(day))
                .where(rows.column("l_shipdate").greaterThan(day))
                .groupBy(rows.paths("o_orderkey", "o_orderdate", "o_shippriority"))
                .aggregate(sum(revenue(rows))),
        Finish.top(10));
  }

  static Form q4(Flattening rows) {
    return rows.embedded(
        query ->
            query
                .where(inMonths(rows.column("o_orderdate"), LocalDate.of(1993, 7, 1), 3))
                .where(rows.column("l_commitdate").lessThan(rows.column("l_receiptdate")))
                .groupBy(rows.paths("o_orderpriority", "o_orderkey")),
        Finish.countByFirst());
  }

  static Form q6(Flattening rows) {
    Term discount = rows.column("l_discount");
    return rows.embedded(
        query ->
            query
                .where(inMonths(rows.column("l_shipdate"), LocalDate.of(1994, 1, 1), 12))
                .where(discount.atLeast(0.05).and(discount.atMost(0.07)))
                .where(rows.column("l_quantity").lessThan(24))
                .aggregate(sum(rows.column("l_extendedprice").times(discount))),
        Finish.sorted());
  }

  static Form q10(Flattening rows) {
    String[] keys =
        rows.paths(
            "c_custkey", "c_name", "c_acctbal", "n_name", "c_address", "c_phone", "c_comment");
    return rows.embedded(
        query ->
            query
                .where(inMonths(rows.column("o_orderdate"), LocalDate.of(1993, 10, 1), 3))
                .where(rows.column("l_returnflag").equalTo("R"))
                .groupBy(keys)
                .aggregate(sum(revenue(rows))),
        Finish.top(20));
  }

  static Form q12(Flattening rows) {
    Term committed = rows.column("l_commitdate");
    Term received = rows.column("l_receiptdate");
    Term urgent = rows.column("o_orderpriority").in("1-URGENT", "2-HIGH");
    return rows.embedded(
        query ->
            query
                .where(rows.column("l_shipmode").in("MAIL", "SHIP"))
                .where(committed.lessThan(received))
                .where(rows.column("l_shipdate").lessThan(committed))
                .where(inMonths(received, LocalDate.of(1994, 1, 1), 12))
                .groupBy(rows.paths("l_shipmode"))
                .aggregate(sum(Term.when(urgent, 1, 0)), sum(Term.when(urgent.not(), 1, 0))),
        Finish.sorted());
  }

  private static Term revenue(Flattening rows) {
    return rows.column("l_extendedprice").times(Term.value(1).minus(rows.column("l_discount")));
  }

  private static Term inMonths(Term date, LocalDate first, int months) {
    return date.atLeast(first).and(date.lessThan(first.plusMonths(months)));
  }
}
