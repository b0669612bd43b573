package dev.nestedparquet.bridge.internal.input;

import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The files below a path, at any depth. A path that does not exist has none.
 *
 * @param sizes in bytes, by relative name; a path that is itself a file has the empty name
 */
record FileList(SortedMap<String, Long> sizes) {
  static FileList all(FileSystem files, Path path) throws IOException {
    return of(files, path, name -> true);
  }

  /** Leaves out what readers of Parquet pass over, such as {@code _SUCCESS}. */
  static FileList visible(FileSystem files, Path path) throws IOException {
    return of(files, path, name -> !PinnedFiles.isHidden(name));
  }

  static Path resolve(Path path, String name) {
    return name.isEmpty() ? path : new Path(path, new Path(null, null, name));
  }

  Set<String> names() {
    return sizes.keySet();
  }

  /** Fails unless the visible files of a result's folder are just these. */
  void requireIn(FileSystem files, Path folder) throws IOException {
    Map<String, Long> found = visible(files, folder).sizes;
    for (Map.Entry<String, Long> file : sizes.entrySet()) {
      Long size = found.remove(file.getKey());
      if (size == null) {
        throw damaged(folder, file.getKey() + " is missing");
      } else if (!size.equals(file.getValue())) {
        throw damaged(
            folder,
            "%s has %d bytes, but was written with %d"
                .formatted(file.getKey(), size, file.getValue()));
      }
    }
    if (!found.isEmpty()) {
      throw damaged(folder, found.keySet().iterator().next() + " was added after it was written");
    }
  }

  static NestedParquetException damaged(Path folder, String fault) {
    return new NestedParquetException(
        Code.CORRUPT_FILE,
        "The result %s is damaged: %s. Restore its files, or write it again."
            .formatted(folder, fault));
  }

  private static FileList of(FileSystem files, Path path, Predicate<String> wanted)
      throws IOException {
    FileStatus root;
    try {
      root = files.getFileStatus(path);
    } catch (FileNotFoundException absent) {
      return new FileList(new TreeMap<>());
    }
    SortedMap<String, Long> sizes = new TreeMap<>();
    collect(files, root, "", wanted, sizes);
    return new FileList(sizes);
  }

  private static void collect(
      FileSystem files,
      FileStatus entry,
      String name,
      Predicate<String> wanted,
      Map<String, Long> sizes)
      throws IOException {
    if (!entry.isDirectory()) {
      sizes.put(name, entry.getLen());
      return;
    }
    for (FileStatus child : files.listStatus(entry.getPath())) {
      String last = child.getPath().getName();
      if (wanted.test(last)) {
        collect(files, child, name.isEmpty() ? last : name + "/" + last, wanted, sizes);
      }
    }
  }
}
