package dev.nestedparquet.bridge;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The local files under the scheme {@code scripted:}. A test's script runs before each operation of
 * the test's own thread, and may fail it or act as another writer.
 */
public final class ScriptedFileSystem extends RawLocalFileSystem {
  /** What is about to be done. */
  public enum Operation {
    STATUS,
    LIST,
    RENAME,
    DELETE
  }

  /** Its own operations on files are not scripted. */
  public interface Script {
    void before(Operation operation, Path path) throws IOException;
  }

  private interface Action<T> {
    T run() throws IOException;
  }

  private static final ThreadLocal<Script> SCRIPT = new ThreadLocal<>();
  private static final ThreadLocal<Boolean> COPIES = ThreadLocal.withInitial(() -> false);

  public static Configuration register(Configuration hadoop) {
    hadoop.set("fs.scripted.impl", ScriptedFileSystem.class.getName());
    return hadoop;
  }

  public static String path(java.nio.file.Path local) {
    return "scripted:" + local.toAbsolutePath();
  }

  /** Does the work under the script, and tells whether it ended without an exception. */
  public static boolean succeeds(Script script, Runnable work) {
    SCRIPT.set(script);
    try {
      work.run();
      return true;
    } catch (RuntimeException e) {
      return false;
    } finally {
      SCRIPT.remove();
    }
  }

  /** Likewise, while a folder is renamed as on an object store: one file after the other. */
  public static boolean succeedsByCopying(Script script, Runnable work) {
    COPIES.set(true);
    try {
      return succeeds(script, work);
    } finally {
      COPIES.remove();
    }
  }

  @Override
  public URI getUri() {
    return URI.create("scripted:///");
  }

  @Override
  public String getScheme() {
    return "scripted";
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    FileStatus local = step(Operation.STATUS, path, () -> super.getFileStatus(path));
    // The local status would look up its permissions by a URI of the scheme file.
    return new FileStatus(
        local.getLen(),
        local.isDirectory(),
        1,
        local.getBlockSize(),
        local.getModificationTime(),
        local.getPath());
  }

  @Override
  public boolean exists(Path path) throws IOException {
    return step(Operation.STATUS, path, () -> pathToFile(path).exists());
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    return step(Operation.LIST, path, () -> super.listStatus(path));
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (!COPIES.get() || !pathToFile(from).isDirectory()) {
      return step(Operation.RENAME, from, () -> super.rename(from, to));
    }
    mkdirs(to);
    for (String name : FileUtil.list(pathToFile(from))) {
      rename(new Path(from, name), new Path(to, name));
    }
    return delete(from, true);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    return step(Operation.DELETE, path, () -> super.delete(path, recursive));
  }

  /** Without Hadoop's native library, this would start a process for each file. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}

  private static <T> T step(Operation operation, Path path, Action<T> action) throws IOException {
    Script script = SCRIPT.get();
    SCRIPT.remove();
    try {
      if (script != null) {
        script.before(operation, path);
      }
      return action.run();
    } finally {
      SCRIPT.set(script);
    }
  }
}
