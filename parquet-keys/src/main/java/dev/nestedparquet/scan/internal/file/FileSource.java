package dev.nestedparquet.scan.internal.file;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/** An open file. One thread uses it at a time. */
public interface FileSource extends Closeable {
  /** What errors call the file. */
  String name();

  long length();

  /** Reads exactly {@code length} bytes, or throws. */
  void readFully(long position, byte[] into, int offset, int length) throws IOException;

  /**
   * Starts to read several ranges, which rise and do not overlap. Each result has its range's bytes
   * between its position and its limit. A range that fails is tried again with {@link #readFully}.
   *
   * <p>Storage that can should read them side by side, and return at once. This and {@link
   * #readFully} may be called again before they have arrived, and {@link #close} abandons them.
   */
  default List<Future<ByteBuffer>> readRanges(List<ByteRange> ranges) throws IOException {
    List<Future<ByteBuffer>> results = new ArrayList<>();
    for (ByteRange range : ranges) {
      byte[] bytes = new byte[range.size()];
      readFully(range.start(), bytes, 0, bytes.length);
      results.add(CompletableFuture.completedFuture(ByteBuffer.wrap(bytes)));
    }
    return results;
  }

  /**
   * Whether each request has a price and a delay. A scan then plans what it needs, and asks for it
   * ahead with {@link #readRanges}.
   */
  default boolean isRemote() {
    return false;
  }
}
