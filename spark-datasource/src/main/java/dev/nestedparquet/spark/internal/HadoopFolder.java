package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.split.Folder;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A folder of a Hadoop file system, by its qualified path. */
record HadoopFolder(Path path, Configuration hadoop) implements Folder {
  @Override
  public String name() {
    return path.getName();
  }

  @Override
  public @Nullable Folder parent() {
    return path.isRoot() ? null : new HadoopFolder(path.getParent(), hadoop);
  }

  @Override
  public boolean hasSubfolder(String name) throws IOException {
    try {
      return path.getFileSystem(hadoop).getFileStatus(new Path(path, name)).isDirectory();
    } catch (FileNotFoundException absent) {
      return false;
    }
  }

  @Override
  public List<String> list(String subfolder) throws IOException {
    return Arrays.stream(path.getFileSystem(hadoop).listStatus(new Path(path, subfolder)))
        .map(status -> status.getPath().getName())
        .toList();
  }

  @Override
  public boolean isRemote() {
    return !"file".equals(path.toUri().getScheme());
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
