package dev.nestedparquet.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

@Command(name = "check", description = "Type-checks a program, and prints its result's type.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CheckCommand implements Runnable {
  @ParentCommand private Npq npq;
  @Mixin private ProgramOptions program;

  @Override
  public void run() {
    program.withSpark(
        npq.progress(),
        (nrc, source) -> npq.out().line(nrc.check(source.name(), source.text()).toString()));
  }
}
