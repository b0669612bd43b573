package dev.nestedparquet.bridge.internal.input;

import java.io.IOException;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Renames of a result's folder that leave no part of it behind, and touch no other result. */
final class Renames {
  private Renames() {}

  /**
   * Moves a folder to a path that other writers may want too.
   *
   * @param from has a name that nothing else has
   * @return false if another writer has taken the path, or the folder
   */
  static boolean moveUnlessTaken(FileSystem files, Path from, Path to) throws IOException {
    if (files.exists(to) || !move(files, from, to)) {
      return false;
    }
    // If a folder has appeared at the path since we looked, Hadoop has moved ours into it.
    Path inside = new Path(to, from.getName());
    if (files.exists(inside)) {
      files.delete(inside, true);
      return false;
    }
    return true;
  }

  /**
   * Moves a file or folder. Where a rename copies file by file and fails halfway, the files are
   * moved back. Parquet parts have unique names, which tells them from another writer's.
   *
   * @return false if another writer has taken the path, or the folder
   */
  static boolean move(FileSystem files, Path from, Path to) throws IOException {
    Set<String> ours = FileList.all(files, from).names();
    try {
      if (files.rename(from, to)) {
        return true;
      }
      throw new IOException("could not rename " + from + " to " + to);
    } catch (IOException failure) {
      Set<String> arrived = FileList.all(files, to).names();
      if (!ours.containsAll(arrived)) {
        return false;
      } else if (!files.exists(from)) {
        // Either only the answer was lost, or someone else has moved the folder.
        return files.exists(to);
      }
      for (String name : arrived) {
        moveBack(files, FileList.resolve(to, name), FileList.resolve(from, name));
      }
      deleteEmptied(files, to, arrived);
      throw failure;
    }
  }

  /** Deletes no folder with anything else in it, since another writer's may have come meanwhile. */
  private static void deleteEmptied(FileSystem files, Path path, Set<String> copies)
      throws IOException {
    for (String name : copies) {
      files.delete(FileList.resolve(path, name), false);
    }
    if (files.exists(path)) {
      deleteEmptyFolders(files, path);
    }
  }

  private static void deleteEmptyFolders(FileSystem files, Path folder) throws IOException {
    for (FileStatus entry : files.listStatus(folder)) {
      if (entry.isDirectory()) {
        deleteEmptyFolders(files, entry.getPath());
      }
    }
    files.delete(folder, false);
  }

  private static void moveBack(FileSystem files, Path copy, Path original) throws IOException {
    if (!files.exists(original)
        && !(files.mkdirs(original.getParent()) && files.rename(copy, original))) {
      throw new IOException("could not rename " + copy + " back to " + original);
    }
  }
}
