package dev.nestedparquet.jmh;

import static dev.nestedparquet.jmh.ProgramForms.BY_HAND;
import static dev.nestedparquet.jmh.ProgramForms.LEFT_SHREDDED;
import static dev.nestedparquet.jmh.ProgramForms.SHREDDED;
import static dev.nestedparquet.jmh.ProgramForms.STANDARD;
import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;

import dev.nestedparquet.bridge.Strategy;
import dev.nestedparquet.datasets.Example;
import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.jmh.Engine.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The suites of the query language. */
final class ProgramSuites {
  /** How many of the 1,024 graphs the driver loop ranks; all of them would take a long time. */
  private static final int DRIVER_SAMPLE = 8;

  private static final Engine DRIVER_LOOP =
      new Engine("driver-loop", "Driver loop", Platform.STOCK_SPARK);
  private static final Engine TASK_PER_GROUP =
      new Engine("task-per-group", "One task per group", Platform.STOCK_SPARK);

  /** Shuffles its state in each step, and gives the same rows for any number of them. */
  private static final String COUNTING =
      """
      select x.n - %d from x in (
        repeat b := (select (k := i, n := 0) from i in range(1000))
        step (select (k := k, n := max(n) + 1) from (j, n) in b group by k := (j + 1) %% 1000)
        limit %d)
      """;

  private ProgramSuites() {}

  static Suite levels(Data data) {
    return everyProgram(data, "tpch/", "levels", "TPC-H programs, 0 to 4 levels deep");
  }

  static Suite examples(Data data) {
    return everyProgram(data, "examples/", "examples", "The example programs");
  }

  static Suite adl(Data data) {
    return everyProgram(data, "adl/", "adl", "The IRIS-HEP ADL tasks");
  }

  static Suite twoLevels(Data data) {
    List<Case> cases = new ArrayList<>();
    for (String width : List.of("narrow", "wide")) {
      for (String family : List.of("nested-to-nested", "nested-to-flat", "flat-to-nested")) {
        ProgramForms program = program("tpch/" + family + "-2-" + width, data);
        TpchByHand sql =
            width.equals("wide") ? TpchByHand.wide(program) : TpchByHand.narrow(program);
        Case row = program.named(family + ", " + width);
        if (family.endsWith("nested")) {
          row = row.with(LEFT_SHREDDED, program.leftShredded());
        }
        cases.add(
            byHand(
                row,
                switch (family) {
                  case "nested-to-nested" -> sql.nestedToNested();
                  case "nested-to-flat" -> sql.nestedToFlat();
                  default -> sql.flatToNested();
                }));
      }
    }
    return new Suite(
        "two-levels",
        "Two-level TPC-H programs beside Spark SQL",
        List.of(BY_HAND, STANDARD, SHREDDED, LEFT_SHREDDED),
        cases,
        List.of(
            faster(SHREDDED, cases.get(0), 9),
            faster(LEFT_SHREDDED, cases.get(0), 8),
            faster(SHREDDED, cases.get(1), 5)));
  }

  private static Suite everyProgram(Data data, String folder, String name, String title) {
    List<Case> cases = new ArrayList<>();
    for (Example example : Example.all()) {
      if (example.name().startsWith(folder)) {
        ProgramForms program = ProgramForms.of(example, data);
        Case row = program.named(example.name().substring(folder.length()));
        cases.add(
            example.name().matches(".*-to-nested-[1-4].*")
                ? row.with(LEFT_SHREDDED, program.leftShredded())
                : row);
      }
    }
    return new Suite(name, title, List.of(STANDARD, SHREDDED, LEFT_SHREDDED), cases, List.of())
        .select(List.of(), List.of());
  }

  static Suite dataFrames(Data data) {
    ProgramForms pageRank = program("examples/page-rank", data);
    ProgramForms below = program("examples/below-order-total", data);
    List<Case> cases =
        List.of(
            byHand(
                pageRank.named("page-rank"),
                PageRanksByHand.oneGraph().stream()
                    .map(way -> on(pageRank, "Edges", way))
                    .toList()),
            byHand(
                below.named("below-order-total"),
                List.of(
                    belowTotal(below, totals -> totals), belowTotal(below, t -> broadcast(t)))));
    return new Suite(
        "dataframes",
        "Programs beside DataFrame code",
        List.of(BY_HAND, STANDARD, SHREDDED),
        cases,
        cases.stream()
            .map(
                row ->
                    new Target(
                        row.name() + ": time against Spark by hand",
                        List.of(Cell.of(row, SHREDDED)),
                        List.of(Cell.of(row, BY_HAND)),
                        Target.Bound.AT_MOST,
                        1.2))
            .toList());
  }

  private static Form belowTotal(ProgramForms program, UnaryOperator<Dataset<Row>> hint) {
    return program.byHand(
        spark -> {
          Dataset<Row> totals =
              spark
                  .read()
                  .parquet(program.path("Orders"))
                  .groupBy(col("o_custkey").as("c_custkey"))
                  .agg(sum("o_totalprice").as("total"));
          return spark
              .read()
              .parquet(program.path("Customer"))
              .join(hint.apply(totals), "c_custkey", "left")
              .where(col("c_acctbal").lt(coalesce(col("total"), lit(0))))
              .select(col("c_name").as("value"));
        });
  }

  static Suite pageRanks(Data data) {
    ProgramForms many = program("examples/page-rank-per-group", data);
    ProgramForms few = many.reading("Graphs", data.input(Generator.ANALYTICS, "graphs-4"));
    Case four =
        perGroup("4 graphs", few)
            .with(DRIVER_LOOP, on(few, "Graphs", all -> PageRanksByHand.driverLoop(all, 4)));
    Case all = perGroup("1024 graphs", many);
    Case sample =
        Case.named(DRIVER_SAMPLE + " of the 1024")
            .with(
                DRIVER_LOOP, on(many, "Graphs", g -> PageRanksByHand.driverLoop(g, DRIVER_SAMPLE)))
            .with(
                TASK_PER_GROUP,
                on(
                    many,
                    "Graphs",
                    g -> PageRanksByHand.taskPerGraph(g.where(col("graph").lt(DRIVER_SAMPLE)))));
    return new Suite(
        "page-ranks",
        "One PageRank per graph",
        List.of(DRIVER_LOOP, TASK_PER_GROUP, SHREDDED),
        List.of(four, all, sample),
        List.of(
            Target.slower(SHREDDED, "1024 graphs against 4", List.of(all), List.of(four), 1.5),
            new Target(
                "1024 graphs: time against one task per group",
                List.of(Cell.of(all, SHREDDED)),
                List.of(Cell.of(all, TASK_PER_GROUP)),
                Target.Bound.AT_MOST,
                1.5)));
  }

  /**
   * If no step takes longer than the one before, ten times the steps take at most ten times as
   * long.
   */
  static Suite longLoop() {
    List<Case> cases = new ArrayList<>();
    for (int steps : List.of(20, 200)) {
      ProgramForms counting = new ProgramForms(COUNTING.formatted(steps, steps), Map.of());
      cases.add(
          Case.named(steps + " steps")
              .asking("counting")
              .with(SHREDDED, counting.nested(Strategy.SHREDDED)));
    }
    return new Suite(
        "long-loop",
        "A loop over 1,000 rows",
        List.of(SHREDDED),
        cases,
        List.of(
            Target.slower(
                SHREDDED, "200 steps against 20", cases.subList(1, 2), cases.subList(0, 1), 10)));
  }

  private static Case perGroup(String name, ProgramForms program) {
    return Case.named(name)
        .with(TASK_PER_GROUP, on(program, "Graphs", PageRanksByHand::taskPerGraph))
        .with(SHREDDED, program.nested(Strategy.SHREDDED));
  }

  private static Form on(ProgramForms program, String input, UnaryOperator<Dataset<Row>> query) {
    return program.byHand(spark -> query.apply(spark.read().parquet(program.path(input))));
  }

  private static Case byHand(Case row, List<Form> forms) {
    Case all = row;
    for (Form form : forms) {
      all = all.with(BY_HAND, form);
    }
    return all;
  }

  private static Target faster(Engine ours, Case row, double limit) {
    return new Target(
        "%s, %s: speed-up over Spark by hand".formatted(ours.title(), row.name()),
        List.of(Cell.of(row, BY_HAND)),
        List.of(Cell.of(row, ours)),
        Target.Bound.AT_LEAST,
        limit);
  }

  private static ProgramForms program(String name, Data data) {
    return ProgramForms.of(Example.named(name), data);
  }
}
