package dev.nestedparquet.cli;

import dev.nestedparquet.bridge.Nrc;
import dev.nestedparquet.bridge.Result;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import org.apache.spark.sql.SaveMode;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(name = "run", description = "Runs a program on a local Spark.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RunCommand implements Runnable {
  @ParentCommand private Npq npq;
  @Spec private CommandSpec command;
  @Mixin private ProgramOptions program;
  @Mixin private StrategyOption strategy;
  @Mixin private FormatOption format;

  @Option(
      names = "--output",
      paramLabel = "FOLDER",
      description = "Write the result as nested Parquet, instead of printing it.")
  private @Nullable String output;

  @Option(names = "--shredded", description = "With --output: store the result shredded.")
  private boolean shredded;

  @Option(
      names = "--keep-nested",
      paramLabel = "BAG",
      description =
          "With --shredded: keep this inner bag, such as orders.parts, nested. Repeatable.")
  private String[] keepNested = {};

  @Option(names = "--overwrite", description = "With --output: replace the result that is there.")
  private boolean overwrite;

  @Option(
      names = "--max-steps",
      paramLabel = "N",
      description = "Fail when a loop without a limit takes more steps.")
  private @Nullable Long maxSteps;

  @Override
  public void run() {
    if (output == null && (shredded || overwrite)) {
      throw program.mistake((shredded ? "--shredded" : "--overwrite") + " needs --output.");
    } else if (keepNested.length > 0 && !shredded) {
      throw program.mistake("--keep-nested needs --shredded.");
    } else if (output != null && output.isBlank()) {
      throw program.mistake("--output needs a folder.");
    } else if (output != null
        && command.commandLine().getParseResult().hasMatchedOption("--format")) {
      throw program.mistake("--format is for printed results, and --output writes Parquet.");
    } else if (maxSteps != null && maxSteps < 1) {
      throw program.mistake("--max-steps must be positive, but is " + maxSteps + ".");
    }
    program.withSpark(npq.progress(), this::run);
  }

  private void run(Nrc nrc, ProgramText source) {
    Nrc chosen = (maxSteps == null ? nrc : nrc.maxSteps(maxSteps)).strategy(strategy.value());
    SaveMode mode = overwrite ? SaveMode.Overwrite : SaveMode.ErrorIfExists;
    try (Result result = chosen.run(source.name(), source.text()).keepNested(keepNested)) {
      if (output == null) {
        SparkResults.print(result.toDF(), format.value(), npq.out());
      } else if (shredded) {
        result.writeShredded(output, mode);
      } else {
        result.writeNested(output, mode);
      }
    }
  }
}
