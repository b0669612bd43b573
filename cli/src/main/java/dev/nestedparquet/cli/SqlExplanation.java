package dev.nestedparquet.cli;

import dev.nestedparquet.spark.internal.rewrite.Decisions;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.CommandExecutionMode;
import org.apache.spark.sql.execution.FormattedMode$;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.internal.SessionState;

/** Spark's plan for a statement, and what the rewrite did with each candidate in it. */
final class SqlExplanation {
  private SqlExplanation() {}

  static void print(String sql, TableOption tables, SparkOptions options, Npq npq) {
    Output out = npq.out();
    LocalSpark.runSql(
        tables,
        options,
        npq.progress(),
        spark -> {
          QueryExecution query = plan(spark, sql);
          List<String> decisions = Decisions.of(query);
          query
              .explainString(FormattedMode$.MODULE$)
              .stripTrailing()
              .lines()
              .forEach(line -> out.line(TerminalText.escape(line)));
          out.line("");
          out.line("== Rewrite ==");
          printDecisions(decisions, out);
        });
  }

  static void printDecisions(List<String> decisions, Output out) {
    decisions.forEach(line -> out.line(TerminalText.escape(line)));
    if (decisions.isEmpty()) {
      out.line("Nothing here reads or joins the lists of Parquet files.");
    }
  }

  static LogicalPlan parse(SparkSession spark, String sql) {
    try {
      return spark.sessionState().sqlParser().parsePlan(sql);
    } catch (ParseException mistake) {
      throw new IllegalArgumentException(mistake);
    }
  }

  /** Unlike {@code spark.sql}, this does not run a statement that writes. */
  private static QueryExecution plan(SparkSession spark, String sql) {
    SessionState session = spark.sessionState();
    QueryExecution statement = session.executePlan(parse(spark, sql), CommandExecutionMode.SKIP());
    // Some commands, such as CREATE TABLE AS, plan their query only when they run.
    LogicalPlan analyzed = statement.analyzed();
    return analyzed instanceof Command
            && analyzed.innerChildren().size() == 1
            && analyzed.innerChildren().head() instanceof LogicalPlan query
        ? session.executePlan(query, CommandExecutionMode.SKIP())
        : statement;
  }
}
