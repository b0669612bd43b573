package dev.nestedparquet.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** The option of every command that takes SQL, so that a query can keep its tables' names. */
final class TableOption {
  @Option(
      names = "--table",
      paramLabel = "NAME=PATH",
      description = "Lets SQL name a Parquet file or folder as a table. Repeatable.")
  private Map<String, String> paths = new LinkedHashMap<>();

  Map<String, String> paths() {
    return paths;
  }
}
