package dev.nestedparquet.bridge.internal.input;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A result as plain nested Parquet, with a list of its files that other readers pass over. */
public final class NestedFolder {
  static final String MANIFEST = "_nested-parquet.json";

  private NestedFolder() {}

  public static void write(Configuration hadoop, Path folder, Dataset<Row> rows)
      throws IOException {
    rows.write().parquet(folder.toString());
    FileSystem files = folder.getFileSystem(hadoop);
    ObjectNode manifest = Manifests.create();
    Manifests.putFiles(manifest, FileList.visible(files, folder));
    Manifests.write(files, new Path(folder, MANIFEST), manifest);
  }

  /** Fails if the path is such a folder, and its files are not those that were written. */
  static void check(FileSystem files, Path folder) throws IOException {
    Path manifest = new Path(folder, MANIFEST);
    if (files.exists(manifest)) {
      Manifests.read(files, manifest, Manifests::files).requireIn(files, folder);
    }
  }
}
