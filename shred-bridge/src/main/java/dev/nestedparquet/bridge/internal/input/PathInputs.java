package dev.nestedparquet.bridge.internal.input;

import dev.nestedparquet.bridge.internal.catalyst.Sessions;
import dev.nestedparquet.nrc.internal.shred.Route;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.HadoopListing;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.rewrite.Decisions;
import dev.nestedparquet.spark.internal.rewrite.Declined;
import dev.nestedparquet.spark.internal.table.LakeTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Opens an input that is named by a path. Only a path at which nothing exists is a table's name, or
 * else a glob.
 */
final class PathInputs {
  private PathInputs() {}

  static Input open(Sessions sessions, String text, Route route) {
    Optional<LakeTable> table = LakeTable.find(sessions.user(), text, Map.of());
    if (table.isPresent()) {
      return table(sessions, table.get(), route);
    }
    try {
      Path path = new Path(text);
      FileSystem files = path.getFileSystem(sessions.hadoop());
      Path qualified = files.makeQualified(path);
      Optional<Path> found = Staging.locate(files, qualified);
      if (found.isEmpty()) {
        return parquet(sessions, text, route);
      }
      Path content = found.get();
      if (files.getFileStatus(content).isDirectory()) {
        if (StoredFolder.isAt(files, content)) {
          return StoredFolder.open(sessions, files, content);
        }
        NestedFolder.check(files, content);
      }
      return parquet(sessions, globFor(content.equals(qualified) ? path : content), route);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + text + ": " + e.getMessage(), e);
    }
  }

  /** The glob that matches this path alone. */
  static String globFor(Path path) {
    return path.toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
  }

  private static Input parquet(Sessions sessions, String glob, Route route) {
    if (route == Route.STANDARD) {
      HadoopListing.warnIfManaged(sessions.main(), glob);
      return new NestedInput(sessions.main().read().parquet(glob), RowIds.BY_PLACE);
    }
    return nodes(sessions, FileSet.open(sessions.main(), List.of(glob), Map.of()));
  }

  /** A table that our scan cannot read is taken from its format's own reader. */
  private static Input table(Sessions sessions, LakeTable table, Route route) {
    if (route != Route.STANDARD) {
      try {
        return nodes(sessions, table.files(Map.of()));
      } catch (Declined why) {
        Decisions.declined("the table " + table.name(), why);
      }
    }
    return Input.of(table.rows());
  }

  private static Input nodes(Sessions sessions, FileSet files) {
    return new ParquetInput(
        files.withStoredTypes(),
        new Settings(sessions.main().sessionState().conf()).broadcastBytes());
  }
}
