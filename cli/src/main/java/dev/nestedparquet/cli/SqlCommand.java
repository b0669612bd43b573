package dev.nestedparquet.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "sql", description = "Runs a statement on a local Spark, with nested(...) on.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SqlCommand implements Runnable {
  @ParentCommand private Npq npq;

  @Parameters(
      paramLabel = "QUERY",
      description = "Spark SQL, such as \"SELECT posts.text FROM nested('users.parquet')\".")
  private String query;

  @Mixin private FormatOption format;
  @Mixin private TableOption tables;
  @Mixin private SparkOptions spark;

  @Override
  public void run() {
    LocalSpark.printQuery(query, tables, spark, format.value(), npq);
  }
}
