package dev.nestedparquet.cli;

import dev.nestedparquet.bridge.Strategy;
import picocli.CommandLine.Option;

/** The option of every command that compiles a program. */
final class StrategyOption {
  @Option(
      names = "--strategy",
      paramLabel = "STRATEGY",
      description = "shredded (the default), or standard, which uses Spark's nested columns.")
  private Strategy strategy = Strategy.SHREDDED;

  Strategy value() {
    return strategy;
  }
}
