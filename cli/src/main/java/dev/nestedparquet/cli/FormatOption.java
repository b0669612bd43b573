package dev.nestedparquet.cli;

import picocli.CommandLine.Option;

/** The option of every command that prints rows. */
final class FormatOption {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), json (one object a line) or csv.")
  private Format format = Format.TABLE;

  Format value() {
    return format;
  }
}
