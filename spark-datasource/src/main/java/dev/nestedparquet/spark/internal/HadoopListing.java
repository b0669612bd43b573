package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.split.Folder;
import dev.nestedparquet.jointree.internal.split.ManagedFolders;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.FileStatusWithMetadata;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.NoopCache$;
import org.apache.spark.sql.execution.datasources.PartitionDirectory;
import org.apache.spark.sql.execution.datasources.PartitioningAwareFileIndex;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Option;

/**
 * Finds the files under some paths with Spark's own index, so they are those that Spark would read.
 */
public final class HadoopListing {
  private static final Logger LOG = LoggerFactory.getLogger(ManagedFolders.LOGGER);

  private HadoopListing() {}

  /** A given schema decides the types of the partition columns that it names. */
  static Partitions list(
      SparkSession spark,
      List<String> paths,
      Map<String, String> options,
      Optional<StructType> given,
      Configuration hadoop) {
    if (paths.isEmpty()) {
      throw new NestedParquetException("Give at least one Parquet file, folder or glob.");
    }
    List<FileStatus> roots = paths.stream().flatMap(path -> expand(path, hadoop).stream()).toList();
    // A glob that only escapes its special characters names one folder too.
    List<String> unescaped = paths.stream().map(path -> path.replaceAll("\\\\(.)", "$1")).toList();
    boolean stream =
        roots.size() == 1
            && roots.get(0).isDirectory()
            && SparkEra.isWrittenByStream(unescaped, hadoop, spark.sessionState().conf());
    ManagedFolders managed = new ManagedFolders(LOG::warn);
    if (stream) {
      managed.followsLogOf(new HadoopFolder(roots.get(0).getPath(), hadoop));
    }
    // The listing of a table's folder often fails, and the warning then says why.
    managed.check(foldersOf(roots, hadoop));
    Option<StructType> schema = Option.apply(given.orElse(null));
    PartitioningAwareFileIndex index =
        stream
            ? SparkEra.streamListing(spark, roots.get(0).getPath(), options, schema)
            : new InMemoryFileIndex(
                spark,
                Scala.seq(roots.stream().map(FileStatus::getPath).toList()),
                Scala.map(options),
                schema,
                NoopCache$.MODULE$,
                Option.empty(),
                Option.empty());
    List<PartitionDirectory> folders =
        Scala.list(index.listFiles(Scala.seq(List.of()), Scala.seq(List.of())));
    managed.check(foldersOf(Scala.list(index.allFiles()), hadoop));
    if (given.isEmpty() && folders.stream().allMatch(folder -> folder.files().isEmpty())) {
      boolean empty =
          Scala.list(index.allFiles()).stream()
              .anyMatch(file -> !PinnedFiles.isHidden(file.getPath().getName()));
      throw ReadFailures.of(
          empty ? Code.CORRUPT_FILE : Code.MISSING_FILE,
          String.join(", ", paths),
          empty
              ? "the file is empty"
              : "there is no data file; for subfolders, set the option recursiveFileLookup");
    }
    return new Partitions(
        index.partitionSchema(), stream ? withCurrentTimes(folders, hadoop) : folders);
  }

  /** Gives the warnings of {@link #list} for a path that Spark's own reader is to read. */
  public static void warnIfManaged(org.apache.spark.sql.SparkSession spark, String path) {
    Configuration hadoop = spark.sessionState().newHadoopConf();
    List<Folder> folders = foldersOf(expand(path, hadoop), hadoop);
    ManagedFolders managed = new ManagedFolders(LOG::warn);
    if (SparkEra.isWrittenByStream(List.of(path), hadoop, spark.sessionState().conf())) {
      folders.forEach(managed::followsLogOf);
    }
    managed.check(folders);
  }

  /** What is at a path, as a folder; nothing if the text is no path, or nothing is there. */
  public static Optional<Folder> folderAt(String text, Configuration hadoop) {
    try {
      Path path = new Path(text);
      return Optional.of(
          new HadoopFolder(path.getFileSystem(hadoop).getFileStatus(path).getPath(), hadoop));
    } catch (FileNotFoundException
        | UnsupportedFileSystemException
        | IllegalArgumentException absent) {
      return Optional.empty();
    } catch (IOException e) {
      throw ReadFailures.of(text, e);
    }
  }

  /** The folders among these, and those that the files lie in. */
  private static List<Folder> foldersOf(List<FileStatus> entries, Configuration hadoop) {
    return entries.stream()
        .map(entry -> entry.isDirectory() ? entry.getPath() : entry.getPath().getParent())
        .distinct()
        .<Folder>map(folder -> new HadoopFolder(folder, hadoop))
        .toList();
  }

  /**
   * A stream's log has the times at which its files were committed. A file that was restored or
   * copied since has another, and would be refused as changed however often it was listed.
   */
  private static List<PartitionDirectory> withCurrentTimes(
      List<PartitionDirectory> logged, Configuration hadoop) {
    Map<Path, Map<Path, FileStatus>> listings = new HashMap<>();
    List<PartitionDirectory> current = new ArrayList<>();
    for (PartitionDirectory folder : logged) {
      List<FileStatusWithMetadata> files = new ArrayList<>();
      for (FileStatusWithMetadata file : Scala.list(folder.files())) {
        FileStatus now =
            listings
                .computeIfAbsent(file.getPath().getParent(), parent -> entries(parent, hadoop))
                .get(file.getPath());
        boolean same = now != null && now.getLen() == file.getLen();
        files.add(same ? new FileStatusWithMetadata(now, file.metadata()) : file);
      }
      current.add(new PartitionDirectory(folder.values(), Scala.seq(files)));
    }
    return current;
  }

  /** None if the folder is gone, so that its files fail as missing when they are read. */
  private static Map<Path, FileStatus> entries(Path folder, Configuration hadoop) {
    try {
      return Arrays.stream(folder.getFileSystem(hadoop).listStatus(folder))
          .collect(Collectors.toMap(FileStatus::getPath, status -> status));
    } catch (FileNotFoundException gone) {
      return Map.of();
    } catch (IOException e) {
      throw ReadFailures.of(folder.toString(), e);
    }
  }

  private static List<FileStatus> expand(String text, Configuration hadoop) {
    if (text.isEmpty()) {
      throw new NestedParquetException("A path is empty.");
    }
    boolean isGlob = text.chars().anyMatch(c -> "{}[]*?\\".indexOf(c) >= 0);
    try {
      Path path = new Path(text);
      FileSystem fileSystem = path.getFileSystem(hadoop);
      Path qualified = fileSystem.makeQualified(path);
      FileStatus[] matches = isGlob ? fileSystem.globStatus(qualified) : null;
      if (matches != null && matches.length > 0) {
        return List.of(matches);
      }
      return List.of(fileSystem.getFileStatus(qualified));
    } catch (FileNotFoundException e) {
      throw ReadFailures.of(
          Code.MISSING_FILE, text, isGlob ? "no file matches" : "there is no such file or folder");
    } catch (IOException e) {
      throw ReadFailures.of(text, e);
    }
  }
}
