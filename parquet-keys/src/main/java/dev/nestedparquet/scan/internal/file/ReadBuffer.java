package dev.nestedparquet.scan.internal.file;

import java.io.IOException;

/** A moving window on a range of a local file, which turns many small reads into few large ones. */
public final class ReadBuffer extends ChunkInput {
  /** The size of a read that is worth its cost. A range up to this size is read at once. */
  public static final int READ_BYTES = 256 << 10;

  /** The most bytes that it is cheaper to read than to jump over. */
  public static final int MAX_GAP = READ_BYTES / 8;

  private final FileSource file;
  private final BufferPool pool;

  public ReadBuffer(FileSource file, BufferPool pool, long start, long end) {
    super(start, end);
    this.file = file;
    this.pool = pool;
  }

  /** Also buffers what follows, if only the next page's header. After a long jump that is all. */
  @Override
  void buffer(long position, int length, long jumped) throws IOException {
    if (end - start <= READ_BYTES) {
      fill(start, (int) (end - start));
    } else {
      int wanted = jumped > MAX_GAP ? 0 : READ_BYTES;
      long size = Math.min(Math.max(wanted, (long) length + HEADER_BYTES), end - position);
      fill(position, (int) Math.min(size, Math.max(length, Integer.MAX_VALUE - 8)));
    }
  }

  private void fill(long position, int size) throws IOException {
    boolean overlaps = position >= bufferedFrom && position < bufferedFrom + buffered;
    int kept = overlaps ? (int) (bufferedFrom + buffered - position) : 0;
    byte[] old = bytes;
    bytes = size <= old.length ? old : pool.take(size);
    System.arraycopy(old, buffered - kept, bytes, 0, kept);
    if (size > old.length) {
      pool.giveBack(old);
    }
    bufferedFrom = position;
    buffered = kept;
    file.readFully(position + kept, bytes, kept, size - kept);
    buffered = size;
  }

  @Override
  public void release() {
    pool.giveBack(bytes);
    bytes = new byte[0];
    buffered = 0;
  }
}
