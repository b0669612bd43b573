package dev.nestedparquet.cli;

import dev.nestedparquet.cli.question.Questions;
import dev.nestedparquet.jointree.Aggregate;
import dev.nestedparquet.jointree.NestedFiles;
import dev.nestedparquet.jointree.Query;
import dev.nestedparquet.schema.FieldPath;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;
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
    name = "scan",
    description =
        "Prints, filters or aggregates the rows of a node, or of a flattening. Starts no Spark.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ScanCommand implements Callable<Integer> {
  @ParentCommand private Npq npq;
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Parquet files or folders.")
  private Path[] paths;

  @Option(
      names = "--node",
      paramLabel = "NODE",
      description = "The node to read, such as posts.comments. By default, the root.")
  private @Nullable String node;

  @Option(
      names = "--flatten",
      paramLabel = "NODES",
      description = "Comma-separated nodes to join with their ancestors.")
  private List<String> flatten = new ArrayList<>();

  @Option(
      names = "--outer",
      description = "With --flatten, keep the rows whose list is null or empty.")
  private boolean outer;

  @Option(
      names = "--columns",
      paramLabel = "COLUMNS",
      description =
          "Comma-separated columns to print. By default, all but lists and maps, with the keys.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "CONDITION",
      description =
          "Keep the rows that meet this SQL condition, such as \"price > 5\". Repeatable.")
  private List<String> conditions = new ArrayList<>();

  @Option(
      names = "--group-by",
      paramLabel = "COLUMNS",
      description = "Print one row for each combination of these comma-separated columns.")
  private List<String> keys = new ArrayList<>();

  @Option(
      names = "--aggregate",
      paramLabel = "AGGREGATES",
      description =
          "Comma-separated count, sum, min, max or avg, such as \"count(*), sum(price) AS total\".")
  private List<String> aggregates = new ArrayList<>();

  @Option(names = "--limit", paramLabel = "N", description = "Print at most this many rows.")
  private @Nullable Long limit;

  @Option(
      names = "--key-prefix",
      paramLabel = "PREFIX",
      description = "What key columns start with, in place of _.")
  private @Nullable String keyPrefix;

  @Mixin private FormatOption format;

  @Override
  public Integer call() throws IOException {
    require(node == null || flatten.isEmpty(), "Give --node or --flatten, not both.");
    require(!outer || !flatten.isEmpty(), "--outer needs --flatten.");
    require(limit == null || limit >= 0, "--limit must not be negative, but is " + limit + ".");
    require(
        columns.isEmpty() || (keys.isEmpty() && aggregates.isEmpty()),
        "--group-by and --aggregate give the columns, so leave out --columns.");
    npq.progress().show(() -> "listing the files");
    Query query = query(NestedFiles.open(paths));
    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader reader = query.read(allocator)) {
      ArrowResults.print(reader, format.value(), npq.out(), npq.progress());
    }
    return ExitCode.OK;
  }

  private Query query(NestedFiles files) {
    Query query =
        flatten.isEmpty()
            ? files.node(node == null ? "" : node)
            : files.flatten(split("--flatten", flatten));
    if (keyPrefix != null) {
      query = query.keyPrefix(keyPrefix);
    }
    if (outer) {
      query = query.outer();
    }
    if (!conditions.isEmpty() || !keys.isEmpty() || !aggregates.isEmpty()) {
      query = ask(query);
    }
    if (!columns.isEmpty()) {
      query = query.select(split("--columns", columns));
    }
    return limit == null ? query : query.limit(limit);
  }

  private Query ask(Query relation) {
    Questions questions = new Questions(relation);
    Query query = relation;
    for (String condition : conditions) {
      query = query.where(questions.condition("--where", condition));
    }
    if (!keys.isEmpty()) {
      String[] names = split("--group-by", keys);
      Arrays.stream(names).forEach(questions::checkKey);
      query = query.groupBy(names);
    }
    return query.aggregate(
        aggregates.stream()
            .flatMap(text -> questions.aggregates("--aggregate", text).stream())
            .toArray(Aggregate[]::new));
  }

  /** Splits at commas, except those in backticks. */
  private String[] split(String option, List<String> values) {
    String[] names =
        values.stream()
            .flatMap(value -> FieldPath.parseAll(value).stream())
            .map(FieldPath::toString)
            .toArray(String[]::new);
    require(names.length > 0, option + " needs at least one name.");
    return names;
  }

  private void require(boolean condition, String message) {
    if (!condition) {
      throw new ParameterException(spec.commandLine(), message);
    }
  }
}
