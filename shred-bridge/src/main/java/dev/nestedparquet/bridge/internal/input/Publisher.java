package dev.nestedparquet.bridge.internal.input;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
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

  /**
   * Writes a result, or leaves the target as it was.
   *
   * @param inputs what the result is computed from, which an overwrite must not delete
   */
  public static void publish(
      Configuration hadoop, String path, SaveMode mode, InputPaths inputs, Writer writer) {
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
      OverwriteGuard guard = new OverwriteGuard(hadoop, files, target, inputs);
      // Once before the work, so that a refusal is quick, and again because the work takes long.
      replaceable(files, target, mode, guard);
      try (Staging staging = Staging.beside(files, target)) {
        writer.write(staging.fresh());
        if (!staging.publish(replaceable(files, target, mode, guard))) {
          throw new NestedParquetException(
              Code.ALREADY_EXISTS,
              "Another writer got to %s first. Its result stays, and this one was not written."
                  .formatted(target));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + path + ": " + e.getMessage(), e);
    }
  }

  /** Where the target's content is, if it has any. Fails unless that may be replaced. */
  private static Optional<Path> replaceable(
      FileSystem files, Path target, SaveMode mode, OverwriteGuard guard) throws IOException {
    Optional<Path> current = Staging.locate(files, target);
    if (current.isPresent()) {
      if (mode == SaveMode.ErrorIfExists) {
        throw new NestedParquetException(
            Code.ALREADY_EXISTS,
            target + " already exists. Pick another path, or ask to overwrite it.");
      }
      guard.check(current.get());
    }
    return current;
  }
}
