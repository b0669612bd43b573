package dev.nestedparquet.bridge.internal.input;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Refuses an overwrite that would delete more than one earlier result. */
record OverwriteGuard(Configuration hadoop, FileSystem files, Path target, InputPaths inputs) {
  private static final Pattern PART = Pattern.compile("part-.*\\.parquet");
  private static final Pattern SIDE_FILE =
      Pattern.compile("_SUCCESS|_(common_)?metadata|_(started|committed)_.*|\\..+\\.crc");
  private static final Pattern PARTITION = Pattern.compile("[^=]+=.*");
  private static final byte[] MAGIC = "PAR1".getBytes(US_ASCII);

  /**
   * Fails unless the target's content may be deleted.
   *
   * @param content the target, or where it has been set aside
   */
  void check(Path content) throws IOException {
    boolean isInput = checkInputs(content);
    if (files.getFileStatus(content).isDirectory()) {
      checkFolder(content, "", isInput);
    } else if (!isParquet(content)) {
      throw refusal("it is not a Parquet file");
    }
  }

  /** Fails if an input lies strictly inside the target, and tells whether one is the target. */
  private boolean checkInputs(Path content) throws IOException {
    String place = canonical(target);
    InputPaths.Found found = inputs.find(hadoop);
    boolean isInput = false;
    for (Path root : found.roots()) {
      String input = canonical(root);
      if (input.startsWith(place + "/")) {
        throw inputInside(root);
      }
      isInput |= input.equals(place);
    }
    for (List<Path> table : found.listings()) {
      List<Path> inside = new ArrayList<>();
      for (Path file : table) {
        if (canonical(file).startsWith(place + "/")) {
          inside.add(file);
        }
      }
      if (!inside.isEmpty()) {
        // Only its files are known, so it counts as the target if it reads all that have rows.
        long all =
            FileList.visible(files, content).sizes().values().stream().filter(n -> n > 0).count();
        if (inside.size() < all) {
          throw inputInside(inside.get(0));
        }
        isInput = true;
      }
    }
    return isInput;
  }

  /**
   * Parquet files with names of their own may be separate tables. They count as parts only where
   * the program reads them as one.
   */
  private void checkFolder(Path folder, String prefix, boolean isInput) throws IOException {
    for (FileStatus entry : files.listStatus(folder)) {
      String name = entry.getPath().getName();
      boolean known;
      if (!entry.isDirectory()) {
        known =
            PART.matcher(name).matches()
                || SIDE_FILE.matcher(name).matches()
                || (prefix.isEmpty() && name.equals(StoredFolder.MANIFEST))
                || name.equals(NestedFolder.MANIFEST)
                || (isInput && isParquet(entry.getPath()));
      } else if (PARTITION.matcher(name).matches()
          || (prefix.isEmpty() && StoredFolder.isRelation(name))) {
        checkFolder(entry.getPath(), prefix + name + "/", isInput);
        known = true;
      } else {
        known = Staging.isAbandoned(name) || isLeftByOurTask(entry.getPath(), prefix);
      }
      if (!known) {
        throw refusal("it holds " + prefix + name + ", which is no part of a result");
      }
    }
  }

  /**
   * A speculative task that Spark kills late leaves its scratch folder in a finished result. In a
   * folder that is not ours, the same name may be another job's work in progress.
   */
  private boolean isLeftByOurTask(Path folder, String prefix) throws IOException {
    return folder.getName().equals("_temporary")
        && (StoredFolder.isRelation(prefix.replaceFirst("/$", ""))
            || files.exists(new Path(folder.getParent(), NestedFolder.MANIFEST)));
  }

  private boolean isParquet(Path file) throws IOException {
    try (InputStream in = files.open(file)) {
      return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
    }
  }

  /** One spelling for each place: without links, and without a port, which may be the default. */
  private String canonical(Path path) throws IOException {
    URI uri = path.getFileSystem(hadoop).makeQualified(path).toUri();
    if ("file".equals(uri.getScheme())) {
      java.nio.file.Path local = new java.io.File(uri.getPath()).toPath();
      return (Files.exists(local) ? local.toRealPath() : local)
          .toUri()
          .toString()
          .replaceFirst("/$", "");
    }
    String authority = uri.getAuthority() == null ? "" : uri.getAuthority();
    return uri.getScheme() + "://" + authority.replaceFirst(":\\d+$", "") + uri.getPath();
  }

  private NestedParquetException inputInside(Path input) {
    return refusal("the input " + input + " lies inside it");
  }

  private NestedParquetException refusal(String reason) {
    return new NestedParquetException(
        Code.ALREADY_EXISTS,
        "Cannot overwrite %s: %s. Pick another path, or move that away.".formatted(target, reason));
  }
}
