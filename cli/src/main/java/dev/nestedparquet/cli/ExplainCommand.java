package dev.nestedparquet.cli;

import dev.nestedparquet.bridge.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(name = "explain", description = "Prints how a program or a SQL statement would run.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ExplainCommand implements Runnable {
  @ParentCommand private Npq npq;
  @Mixin private ProgramOptions program;
  @Mixin private StrategyOption strategy;
  @Mixin private TableOption tables;

  @Option(
      names = "--sql",
      description = "Take a SQL statement in place of FILE; say what is rewritten, or why not.")
  private boolean sql;

  @Override
  public void run() {
    if (sql) {
      program.withStatement(
          (statement, spark) -> SqlExplanation.print(statement, tables, spark, npq));
      return;
    }
    if (!tables.paths().isEmpty()) {
      throw program.mistake("--table is for --sql; a program takes its files with --input.");
    }
    program.withSpark(
        npq.progress(),
        (nrc, source) -> {
          try (Result result = nrc.strategy(strategy.value()).run(source.name(), source.text())) {
            npq.out().line(result.explain().stripTrailing());
          }
        });
  }
}
