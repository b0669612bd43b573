package dev.nestedparquet.bridge.internal.input;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SaveMode;

/** Writes a folder beside its target under a hidden name, and moves it there once it is whole. */
public final class Publisher {
  /** Fills a folder that does not exist yet. */
  public interface Writer {
    void write(Path folder) throws IOException;
  }

  private Publisher() {}

  public static void publish(Configuration hadoop, String path, SaveMode mode, Writer writer) {
    if (mode != SaveMode.ErrorIfExists && mode != SaveMode.Overwrite) {
      throw new IllegalArgumentException(
          "A result is written with SaveMode.ErrorIfExists or Overwrite, not " + mode);
    }
    try {
      FileSystem files = new Path(path).getFileSystem(hadoop);
      Path target = files.makeQualified(new Path(path));
      if (target.isRoot()) {
        throw new NestedParquetException("Cannot write a result to the root of a file system");
      }
      refuseExisting(files, target, mode);
      Path staging = hiddenBeside(target, "writing");
      try {
        writer.write(staging);
        refuseExisting(files, target, mode);
        replace(files, staging, target);
      } finally {
        files.delete(staging, true);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + path + ": " + e.getMessage(), e);
    }
  }

  private static void refuseExisting(FileSystem files, Path target, SaveMode mode)
      throws IOException {
    if (mode == SaveMode.ErrorIfExists && files.exists(target)) {
      throw new NestedParquetException(
          Code.ALREADY_EXISTS,
          target + " already exists. Pick another path, or ask to overwrite it.");
    }
  }

  private static void replace(FileSystem files, Path staging, Path target) throws IOException {
    if (!files.exists(target)) {
      move(files, staging, target);
      return;
    }
    Path earlier = hiddenBeside(target, "replaced");
    move(files, target, earlier);
    try {
      move(files, staging, target);
    } catch (IOException e) {
      files.delete(target, true);
      move(files, earlier, target);
      throw e;
    }
    files.delete(earlier, true);
  }

  private static void move(FileSystem files, Path from, Path to) throws IOException {
    if (!files.rename(from, to)) {
      throw new IOException("could not rename " + from + " to " + to);
    }
  }

  private static Path hiddenBeside(Path target, String purpose) {
    return new Path(target.getParent(), "_" + purpose + "-" + UUID.randomUUID());
  }
}
