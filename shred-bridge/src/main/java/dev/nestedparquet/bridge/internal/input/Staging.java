package dev.nestedparquet.bridge.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One writer's hidden folder beside a target. No file system of Hadoop's swaps two folders in one
 * step, so an overwrite takes two renames:
 *
 * <pre>
 *                   the target    in the hidden folder
 * written           earlier       fresh
 * first rename      missing       fresh, earlier
 * second rename     fresh         earlier
 * </pre>
 *
 * A writer that dies between them leaves the only state with two results in the hidden folder.
 * {@link #locate} recognizes it, so readers open the earlier result there, and the next overwrite
 * takes it from there. There is no lock that a dead writer could keep. Of two writers, the one
 * whose second rename finds the target taken gives up.
 */
final class Staging implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Staging.class);
  private static final String FRESH = "_new-";

  private final FileSystem files;
  private final Path target;
  private final Path folder;
  private final Path fresh;
  private final Path earlier;

  private Staging(FileSystem files, Path target, String writer) {
    this.files = files;
    this.target = target;
    folder = new Path(target.getParent(), prefix(target) + writer);
    fresh = new Path(folder, FRESH + writer);
    earlier = new Path(folder, "old-" + writer);
  }

  static Staging beside(FileSystem files, Path target) {
    return new Staging(files, target, UUID.randomUUID().toString());
  }

  /** The target if it exists, or else its content as an unfinished overwrite has set it aside. */
  static Optional<Path> locate(FileSystem files, Path target) throws IOException {
    if (files.exists(target)) {
      return Optional.of(target);
    } else if (target.isRoot()) {
      return Optional.empty();
    }
    String prefix = prefix(target);
    FileStatus[] writers;
    try {
      writers = files.listStatus(target.getParent(), path -> path.getName().startsWith(prefix));
    } catch (FileNotFoundException | AccessControlException | AccessDeniedException unlisted) {
      return Optional.empty();
    }
    Arrays.sort(writers, Comparator.comparingLong(FileStatus::getModificationTime).reversed());
    for (FileStatus writer : writers) {
      Staging staging =
          new Staging(files, target, writer.getPath().getName().substring(prefix.length()));
      if (staging.isBetweenRenames()) {
        return Optional.of(staging.earlier);
      }
    }
    return Optional.empty();
  }

  /** Whether this entry of a target is the result of a writer that came second. */
  static boolean isAbandoned(String name) {
    return name.matches(FRESH + "[-0-9a-f]{36}");
  }

  /** Where the new result is to be written. */
  Path fresh() {
    return fresh;
  }

  /**
   * Moves the new result to the target, unless another writer gets there first.
   *
   * @param current what it replaces, as {@link #locate} found it
   */
  boolean publish(Optional<Path> current) throws IOException {
    if (current.isPresent() && !Renames.move(files, current.get(), earlier)) {
      return false;
    }
    try {
      if (Renames.moveUnlessTaken(files, fresh, target)) {
        return true;
      }
    } catch (IOException | RuntimeException failure) {
      try {
        Renames.moveUnlessTaken(files, earlier, target);
      } catch (IOException | RuntimeException again) {
        failure.addSuppressed(again);
      }
      throw failure;
    }
    // The other writer's result has superseded both of ours.
    files.delete(fresh, true);
    return false;
  }

  /**
   * Deletes the hidden folder, unless the earlier result is still needed there. A failure to do so
   * does not change how the write has ended.
   */
  @Override
  public void close() {
    try {
      if (!isBetweenRenames()) {
        files.delete(folder, true);
      }
    } catch (IOException e) {
      LOG.warn("Could not delete {}, which is left from writing {}", folder, target, e);
    }
  }

  private boolean isBetweenRenames() throws IOException {
    return files.exists(earlier) && files.exists(fresh);
  }

  /** Has a hash of the name, which may be long, or have a "=" that makes Spark read the folder. */
  private static String prefix(Path target) {
    return "_writing-" + UUID.nameUUIDFromBytes(target.getName().getBytes(UTF_8)) + "-";
  }
}
