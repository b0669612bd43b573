package dev.nestedparquet.cli;

import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.rewrite.Decisions;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.analysis.UnresolvedExecuteImmediate;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.ExecutableDuringAnalysis;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.execution.CommandExecutionMode;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SQLExecution;
import scala.Option;

/** Runs one query with the rewrite off and on. */
final class RewriteComparison {
  private enum Rewrite {
    OFF,
    ON;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private record Timing(long rows, double seconds) {
    Timing orFaster(Timing other) {
      return other.seconds < seconds ? other : this;
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT, "%.3f s, %,d %s", seconds, rows, rows == 1 ? "row" : "rows");
    }
  }

  private final SparkSession spark;

  /**
   * All runs share one analysis, and so the listing of the files and the seed of {@code rand()}.
   */
  private final LogicalPlan query;

  private RewriteComparison(SparkSession spark, String sql) {
    this.spark = spark;
    // Spark runs some statements while it analyzes them, and knows that others write only then.
    LogicalPlan parsed = requireQuery(SqlExplanation.parse(spark, sql));
    query = requireQuery(plan(parsed).analyzed());
  }

  /** Prints the comparison, and tells whether the rows are equal. */
  static boolean print(String sql, int runs, TableOption tables, SparkOptions options, Npq npq) {
    AtomicBoolean equal = new AtomicBoolean();
    LocalSpark.runSql(
        tables,
        options,
        npq.progress(),
        spark ->
            equal.set(
                new RewriteComparison((SparkSession) spark, sql)
                    .print(runs, npq.progress(), npq.out())));
    return equal.get();
  }

  private boolean print(int runs, Progress progress, Output out) {
    progress.phase("warming up");
    time(Rewrite.OFF);
    time(Rewrite.ON);
    progress.phase("run 1 of " + runs);
    Timing off = time(Rewrite.OFF);
    Timing on = time(Rewrite.ON);
    for (int run = 2; run <= runs; run++) {
      progress.phase("run " + run + " of " + runs);
      off = off.orFaster(time(Rewrite.OFF));
      on = on.orFaster(time(Rewrite.ON));
    }
    progress.phase("comparing the rows");
    RowDifference difference =
        SQLExecution.withSQLConfPropagated(
            spark,
            () ->
                RowDifference.between(
                    run(Rewrite.OFF, RowDifference::texts), run(Rewrite.ON, RowDifference::texts)));

    SqlExplanation.printDecisions(run(Rewrite.ON, Decisions::of), out);
    out.line("Rewrite off: " + off);
    out.line("Rewrite on:  " + on);
    out.line(String.format(Locale.ROOT, "Speed-up:    %.1f times", off.seconds() / on.seconds()));
    difference.report().forEach(line -> out.line(TerminalText.escape(line)));
    return difference.equal();
  }

  /** Counts the rows outside the plan, where the optimizer cannot drop a column for it. */
  private Timing time(Rewrite rewrite) {
    long start = System.nanoTime();
    long rows = run(rewrite, execution -> execution.toRdd().count());
    return new Timing(rows, (System.nanoTime() - start) / 1e9);
  }

  private <T> T run(Rewrite rewrite, Function<QueryExecution, T> action) {
    spark.conf().set(Settings.REWRITE, rewrite == Rewrite.ON);
    QueryExecution execution = plan(query);
    try {
      return SQLExecution.withNewExecutionId(
          execution, Option.apply("compare"), () -> action.apply(execution));
    } catch (Exception failure) { // Spark throws checked exceptions without declaring them.
      throw new CommandException(
          "With the rewrite " + rewrite + ": " + LocalSpark.message(failure), failure);
    }
  }

  private QueryExecution plan(LogicalPlan statement) {
    return spark.sessionState().executePlan(statement, CommandExecutionMode.SKIP());
  }

  private static LogicalPlan requireQuery(LogicalPlan statement) {
    if (statement.exists(RewriteComparison::hasEffect)) {
      throw new IllegalArgumentException(
          "compare runs a statement several times, so it takes only a query."
              + " Of a statement that writes, give the SELECT.");
    }
    return statement;
  }

  private static boolean hasEffect(LogicalPlan operator) {
    return operator instanceof Command
        || operator instanceof ExecutableDuringAnalysis
        || operator instanceof UnresolvedExecuteImmediate;
  }
}
