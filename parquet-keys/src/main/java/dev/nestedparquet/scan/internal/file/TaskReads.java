package dev.nestedparquet.scan.internal.file;

import dev.nestedparquet.schema.internal.TypeOptions;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What one task carries from file to file, to make fewer requests. */
public final class TaskReads {
  private static final int SPARE_BYTES = 4 << 10;

  private final @Nullable Object scan;
  private final int leastFirstRead;
  private int lastFooter;
  private long remoteBytes;

  /**
   * Starts a task.
   *
   * @param scan equal for the tasks of one run of one scan, which then read a remote footer or
   *     index only once in each JVM; null to share nothing
   * @param readAheadBytes about the most that the task should read before it is needed
   */
  public TaskReads(@Nullable Object scan, int readAheadBytes) {
    this.scan = scan;
    this.leastFirstRead = Math.min(Footer.FIRST_READ, readAheadBytes);
  }

  /** Takes over a file, which {@link #close} closes. */
  public CachingFile open(FileSource file) {
    return new CachingFile(file, file.isRemote() ? scan : null);
  }

  /**
   * The files of a table have footers of about one size, so after the first, one request gets it.
   */
  public Footer footer(CachingFile file, TypeOptions types) {
    long likely = lastFooter == 0 ? 0 : lastFooter + lastFooter / 8L + SPARE_BYTES;
    Footer footer = Footer.read(file, types, Math.max(leastFirstRead, likely));
    lastFooter = footer.length();
    return footer;
  }

  public void close(CachingFile file) throws IOException {
    remoteBytes += file.isRemote() ? file.bytesRequested() : 0;
    file.close();
  }

  /** The bytes that remote storage was asked for, in the files that were closed. */
  public long remoteBytes() {
    return remoteBytes;
  }
}
