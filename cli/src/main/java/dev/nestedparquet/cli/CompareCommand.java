package dev.nestedparquet.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "compare",
    description = "Runs a query with the rewrite off and on, and compares the rows and the times.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CompareCommand implements Callable<Integer> {
  /** The exit status if the rows are not known to be equal. */
  static final int NOT_EQUAL = 3;

  @ParentCommand private Npq npq;
  @Spec private CommandSpec command;

  @Parameters(
      paramLabel = "QUERY",
      description = "Spark SQL that reads lists or maps from Parquet.")
  private String query;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Timed runs of each side, after one that warms it up. By default, 3.")
  private int runs = 3;

  @Mixin private TableOption tables;
  @Mixin private SparkOptions spark;

  @Override
  public Integer call() {
    if (runs < 1) {
      throw new ParameterException(command.commandLine(), "--runs must be at least 1.");
    }
    boolean equal = RewriteComparison.print(query, runs, tables, spark, npq);
    npq.out().flush();
    return equal ? ExitCode.OK : NOT_EQUAL;
  }
}
