package dev.nestedparquet.cli;

import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.datasets.Generator.IfExists;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "generate",
    description = "Writes a data set, and prints the paths of its files.",
    footerHeading = "%nData sets, at scale 1:%n",
    modelTransformer = GenerateCommand.ListDataSets.class)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class GenerateCommand implements Runnable {
  @ParentCommand private Npq npq;

  @Parameters(index = "0", paramLabel = "DATASET", description = "One of those below.")
  private Generator generator;

  @Parameters(index = "1", paramLabel = "FOLDER", description = "Where the files go.")
  private Path folder;

  @Option(names = "--scale", paramLabel = "FACTOR", description = "The size. By default, 1.")
  private double scale = 1;

  @Option(
      names = "--zipf",
      paramLabel = "FACTOR",
      description = "Skews the keys of TPC-H or visit-log: from 0, the default, to 4.")
  private double zipf;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Picks other random rows. It has no effect on TPC-H or users, which are fixed.")
  private long seed = Generator.DEFAULT_SEED;

  @Option(names = "--overwrite", description = "Replace files that exist.")
  private boolean overwrite;

  @Override
  public void run() {
    GenerateStatus status = new GenerateStatus(generator.files(folder).size());
    npq.progress().show(status::text);
    try {
      IfExists ifExists = overwrite ? IfExists.REPLACE : IfExists.FAIL;
      generator.write(folder, scale, zipf, seed, ifExists, status::addRecord);
    } catch (IllegalArgumentException outOfRange) {
      throw new CommandException(String.valueOf(outOfRange.getMessage()), outOfRange);
    } catch (IOException failure) {
      throw new CommandException(
          "Cannot write " + generator + ": " + Failures.describe(failure), failure);
    }
    generator.files(folder).forEach(file -> npq.out().line(file.toString()));
  }

  static final class ListDataSets implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      command
          .usageMessage()
          .footer(
              Arrays.stream(Generator.values())
                  .map(generator -> "  %-16s%s".formatted(generator, generator.description()))
                  .toArray(String[]::new));
      return command;
    }
  }
}
