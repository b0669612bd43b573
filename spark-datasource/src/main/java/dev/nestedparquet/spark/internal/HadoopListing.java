package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.schema.NestedParquetException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.NoopCache$;
import scala.Option;

/**
 * Finds the files under some paths with Spark's own index, so they are those that Spark would read.
 */
final class HadoopListing {
  private HadoopListing() {}

  static List<DataFile> list(
      SparkSession spark, List<String> paths, Map<String, String> options, Configuration hadoop) {
    if (paths.isEmpty()) {
      throw new NestedParquetException("Give at least one Parquet file, folder or glob.");
    }
    List<Path> roots = paths.stream().flatMap(path -> expand(path, hadoop).stream()).toList();
    InMemoryFileIndex index =
        new InMemoryFileIndex(
            spark,
            Scala.seq(roots),
            Scala.map(options),
            Option.empty(),
            NoopCache$.MODULE$,
            Option.empty(),
            Option.empty());
    List<DataFile> files = new ArrayList<>();
    for (FileStatus status : Scala.list(index.allFiles())) {
      if (!PinnedFiles.isHidden(status.getPath().getName())) {
        files.add(
            new DataFile(
                0, status.getPath().toString(), status.getLen(), status.getModificationTime()));
      }
    }
    if (files.isEmpty()) {
      throw ReadFailures.of(
          String.join(", ", paths),
          "there is no data file; for subfolders, set the option recursiveFileLookup");
    }
    return files;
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
        throw ReadFailures.of(text, isGlob ? "no file matches" : "there is no such file or folder");
      }
      return List.of(qualified);
    } catch (IOException e) {
      throw ReadFailures.of(text, e);
    }
  }
}
