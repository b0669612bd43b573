package dev.nestedparquet.cli;

import dev.nestedparquet.bridge.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

@Command(name = "explain", description = "Prints how a program would run, without running it.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ExplainCommand implements Runnable {
  @ParentCommand private Npq npq;
  @Mixin private ProgramOptions program;
  @Mixin private StrategyOption strategy;

  @Override
  public void run() {
    program.withSpark(
        (nrc, source) -> {
          try (Result result = nrc.strategy(strategy.value()).run(source.name(), source.text())) {
            npq.out().line(result.explain().stripTrailing());
          }
        });
  }
}
