package dev.nestedparquet.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nestedparquet.bridge.Strategy;
import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.schema.internal.spelling.Suggestions;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point: parses the arguments, runs a command, and turns a failure into one message. */
@Command(
    name = "npq",
    description = "Queries nested Parquet as flat relations.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Npq.Version.class,
    subcommands = {
      SchemaCommand.class,
      ScanCommand.class,
      SqlCommand.class,
      CompareCommand.class,
      RunCommand.class,
      ExplainCommand.class,
      CheckCommand.class,
      GenerateCommand.class
    })
public final class Npq {
  /** What a shell reports for a program that a closed pipe has ended. */
  private static final int CLOSED_PIPE = 141;

  private final Output out;
  private final PrintWriter err;
  private final Progress progress;

  @Option(
      names = "--stack-trace",
      scope = ScopeType.INHERIT,
      description = "On a failure, also print the stack trace.")
  private boolean stackTrace;

  Npq(OutputStream out, OutputStream err) {
    this(out, err, Progress::on);
  }

  Npq(OutputStream out, OutputStream err, Function<PrintWriter, Progress> progress) {
    this.err = new PrintWriter(new OutputStreamWriter(err, UTF_8), true);
    this.progress = progress.apply(this.err);
    this.out = new Output(out, this.progress::yieldToResults);
  }

  public static void main(String[] arguments) {
    // Whatever a library prints must not end up among the results.
    System.setOut(System.err);
    System.exit(new Npq(new FileOutputStream(FileDescriptor.out), System.err).run(arguments));
  }

  /** Where results go. */
  Output out() {
    return out;
  }

  Progress progress() {
    return progress;
  }

  int run(String... arguments) {
    CommandLine commandLine =
        new CommandLine(this)
            .setExpandAtFiles(false)
            .setOut(new PrintWriter(out))
            .setErr(err)
            .setParameterExceptionHandler((mistake, all) -> reportUsage(mistake))
            .setExecutionExceptionHandler((failure, command, parsed) -> report(failure));
    registerChoice(commandLine, "format", Format.class);
    registerChoice(commandLine, "strategy", Strategy.class);
    registerChoice(commandLine, "data set", Generator.class);
    Warnings warnings = new Warnings(err);
    try {
      int status =
          commandLine.execute(
              Arrays.stream(arguments).map(Npq::protectComment).toArray(String[]::new));
      if (status == ExitCode.OK) {
        out.flush();
      }
      return status;
    } catch (Output.WriteFailure | VirtualMachineError | LinkageError failure) {
      return report(failure);
    } finally {
      progress.close();
      warnings.close();
    }
  }

  /** A query may start with a comment, which must not be taken for an option. */
  private static String protectComment(String argument) {
    return argument.matches("(?s)--[^=]*\\s.*") ? " " + argument : argument;
  }

  private int reportUsage(ParameterException mistake) {
    progress.close();
    CommandLine command = mistake.getCommandLine();
    if (command.getParent() == null && command.getParseResult().originalArgs().isEmpty()) {
      command.usage(err);
      return ExitCode.USAGE;
    }
    err.println("npq: " + usageMessage(mistake));
    err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  private static String usageMessage(ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    if (mistake instanceof UnmatchedArgumentException unmatched) {
      String word = unmatched.getUnmatched().get(0);
      if (unmatched.isUnknownOption()) {
        return unknown("option", word, List.copyOf(command.getCommandSpec().optionsMap().keySet()));
      }
      if (command.getParent() == null) {
        return unknown("command", word, List.copyOf(command.getSubcommands().keySet()));
      }
      return "Unexpected argument '" + word + "'. Put a value with spaces in quotes.";
    }
    Throwable cause = mistake.getCause();
    return String.valueOf((cause instanceof UnknownChoice ? cause : mistake).getMessage());
  }

  private int report(Throwable failure) {
    progress.close();
    if (Failures.isClosedPipe(failure)) {
      return CLOSED_PIPE;
    }
    boolean cutShort = out.abandon();
    err.println("npq: " + Failures.message(failure));
    if (cutShort) {
      err.println("npq: The output is incomplete.");
    }
    if (stackTrace) {
      failure.printStackTrace(err);
    }
    return ExitCode.SOFTWARE;
  }

  /** Reads an enum's constants by their names in any case, and names the nearest for a typo. */
  private static <E extends Enum<E>> void registerChoice(
      CommandLine commandLine, String what, Class<E> type) {
    E[] choices = type.getEnumConstants();
    List<String> names =
        Arrays.stream(choices).map(choice -> choice.toString().toLowerCase(Locale.ROOT)).toList();
    commandLine.registerConverter(
        type,
        name -> {
          int index = names.indexOf(name.toLowerCase(Locale.ROOT));
          if (index < 0) {
            throw new UnknownChoice(unknown(what, name, names));
          }
          return choices[index];
        });
  }

  private static String unknown(String what, String name, List<String> known) {
    return Suggestions.unknown(what, name, known);
  }

  private static final class UnknownChoice extends TypeConversionException {
    private static final long serialVersionUID = 1L;

    UnknownChoice(String message) {
      super(message);
    }
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"npq " + Npq.class.getPackage().getImplementationVersion()};
    }
  }
}
