package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.NoopCache$;
import org.apache.spark.sql.execution.datasources.PartitionDirectory;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/**
 * Finds the files under some paths with Spark's own index, so they are those that Spark would read.
 */
final class HadoopListing {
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
    List<Path> roots = paths.stream().flatMap(path -> expand(path, hadoop).stream()).toList();
    InMemoryFileIndex index =
        new InMemoryFileIndex(
            spark,
            Scala.seq(roots),
            Scala.map(options),
            Option.apply(given.orElse(null)),
            NoopCache$.MODULE$,
            Option.empty(),
            Option.empty());
    List<PartitionDirectory> folders =
        Scala.list(index.listFiles(Scala.seq(List.of()), Scala.seq(List.of())));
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
    return new Partitions(index.partitionSchema(), folders);
  }

  private static List<Path> expand(String text, Configuration hadoop) {
    if (text.isEmpty()) {
      throw new NestedParquetException("A path is empty.");
    }
    try {
      Path path = new Path(text);
      FileSystem fileSystem = path.getFileSystem(hadoop);
      Path qualified = fileSystem.makeQualified(path);
      boolean isGlob = text.chars().anyMatch(c -> "{}[]*?\\".indexOf(c) >= 0);
      FileStatus[] matches = isGlob ? fileSystem.globStatus(qualified) : null;
      if (matches != null && matches.length > 0) {
        return Arrays.stream(matches).map(FileStatus::getPath).toList();
      }
      if (!fileSystem.exists(qualified)) {
        throw ReadFailures.of(
            Code.MISSING_FILE,
            text,
            isGlob ? "no file matches" : "there is no such file or folder");
      }
      return List.of(qualified);
    } catch (IOException e) {
      throw ReadFailures.of(text, e);
    }
  }
}
