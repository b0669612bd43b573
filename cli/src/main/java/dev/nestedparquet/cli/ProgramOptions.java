package dev.nestedparquet.cli;

import dev.nestedparquet.bridge.Nrc;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.ProgramParser;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What the commands that take a program share: its file, its inputs and its parameters. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ProgramOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Parameters(paramLabel = "FILE", description = "The program, or - for standard input.")
  private String file;

  @Option(
      names = "--input",
      paramLabel = "NAME=PATH",
      description = "An input: Parquet, or a stored shredded result. Repeatable.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--param",
      paramLabel = "NAME=LITERAL",
      description = "A constant, such as n=3 or city='\"Lyon\"'. Repeatable.")
  private List<String> parameters = new ArrayList<>();

  @Mixin private SparkOptions spark;

  /** Finds what mistakes it can without Spark, then starts it and does the work. */
  void withSpark(Progress progress, BiConsumer<Nrc, ProgramText> work) {
    Map<String, String> paths = pairs("--input", "NAME=PATH", inputs);
    Map<String, @Nullable Object> constants = new LinkedHashMap<>();
    pairs("--param", "NAME=LITERAL", parameters)
        .forEach((name, text) -> constants.put(name, constant(name, text)));
    ProgramText source = read();
    LocalSpark.runProgram(spark, paths, constants, progress, nrc -> work.accept(nrc, source));
  }

  /** Hands on the argument as SQL, which has neither inputs nor parameters. */
  void withStatement(BiConsumer<String, SparkOptions> work) {
    if (!inputs.isEmpty() || !parameters.isEmpty()) {
      throw mistake("--input and --param are for programs; SQL takes its files with --table.");
    }
    work.accept(file, spark);
  }

  private ProgramText read() {
    ProgramText source;
    try {
      source =
          file.equals("-")
              ? ProgramText.read("<stdin>", System.in)
              : ProgramText.read(Path.of(file));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    try {
      ProgramParser.parse(source);
    } catch (Fault fault) {
      throw fault.in(source);
    }
    return source;
  }

  private @Nullable Object constant(String name, String text) {
    return ProgramParser.parseLiteral(text)
        .orElseThrow(
            () ->
                mistake(
                    "Parameter %s must be a literal, such as 3, 1.5, true, '\"text\"' or"
                            .formatted(name)
                        + " 'date \"2024-01-31\"', but is "
                        + text))
        .value();
  }

  private Map<String, String> pairs(String option, String form, List<String> arguments) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String argument : arguments) {
      int equals = argument.indexOf('=');
      if (equals < 1 || equals == argument.length() - 1) {
        throw mistake("%s takes %s, but got '%s'.".formatted(option, form, argument));
      }
      String name = argument.substring(0, equals);
      if (pairs.put(name, argument.substring(equals + 1)) != null) {
        throw mistake("%s names %s twice.".formatted(option, name));
      }
    }
    return pairs;
  }

  ParameterException mistake(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
