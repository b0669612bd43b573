package dev.nestedparquet.bridge.internal.input;

import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.table.NestedTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.execution.datasources.v2.FileTable;
import scala.Option;

/**
 * Where a program's inputs lie, with those of the results that it reads.
 *
 * @param paths files, folders and globs, as the user named them
 * @param frames data frames, whose plans tell what they read
 */
public record InputPaths(List<String> paths, List<Dataset<Row>> frames) {
  /** A table that holds the result of a program. */
  public interface OfProgram {
    Collection<String> inputPaths();
  }

  /**
   * The places that are read.
   *
   * @param roots the files and folders that were named, or that globs match
   * @param listings the files of each table that does not keep its roots
   */
  record Found(List<Path> roots, List<List<Path>> listings) {}

  public static InputPaths of(String path) {
    return new InputPaths(List.of(path), List.of());
  }

  public static InputPaths of(Dataset<Row> frame) {
    return new InputPaths(List.of(), List.of(frame));
  }

  public static InputPaths union(Collection<InputPaths> all) {
    return new InputPaths(
        all.stream().flatMap(one -> one.paths.stream()).distinct().toList(),
        all.stream().flatMap(one -> one.frames.stream()).distinct().toList());
  }

  Found find(Configuration hadoop) throws IOException {
    Found found = new Found(new ArrayList<>(), new ArrayList<>());
    for (String path : paths) {
      addMatches(hadoop, path, found);
    }
    for (Dataset<Row> frame : frames) {
      addTables(hadoop, frame.queryExecution().analyzed(), found);
    }
    return found;
  }

  private static void addMatches(Configuration hadoop, String text, Found found)
      throws IOException {
    Path path;
    try {
      path = new Path(text);
    } catch (IllegalArgumentException tableName) {
      // A table's folder holds its log, and so is never overwritten.
      return;
    }
    FileSystem files = path.getFileSystem(hadoop);
    if (Staging.locate(files, files.makeQualified(path)).isPresent()) {
      found.roots.add(path);
      return;
    }
    FileStatus[] matches = files.globStatus(path);
    if (matches != null) {
      for (FileStatus match : matches) {
        found.roots.add(match.getPath());
      }
    }
  }

  private static void addTables(Configuration hadoop, LogicalPlan plan, Found found)
      throws IOException {
    if (plan instanceof LogicalRelation leaf && leaf.relation() instanceof HadoopFsRelation table) {
      Option<String> stored = table.options().get(StoredFolder.FOLDER_OPTION);
      found.roots.addAll(
          stored.isDefined()
              ? List.of(new Path(stored.get()))
              : Scala.list(table.location().rootPaths()));
    } else if (plan instanceof DataSourceV2Relation leaf) {
      if (leaf.table() instanceof FileTable table) {
        found.roots.addAll(Scala.list(table.fileIndex().rootPaths()));
      } else if (leaf.table() instanceof NestedTable table) {
        found.listings.add(
            table.files().files().files().stream().map(file -> new Path(file.location())).toList());
      } else if (leaf.table() instanceof OfProgram table) {
        for (String path : table.inputPaths()) {
          addMatches(hadoop, path, found);
        }
      }
    }
    for (LogicalPlan child : Scala.list(plan.children())) {
      addTables(hadoop, child, found);
    }
    for (LogicalPlan subquery : Scala.list(plan.subqueries())) {
      addTables(hadoop, subquery, found);
    }
  }
}
