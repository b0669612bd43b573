package dev.nestedparquet.scan.internal.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** A moving window on a range of a file, which turns many small reads into few large ones. */
public final class ReadBuffer {
  private static final int LOCAL_READ = 256 << 10;
  private static final int REMOTE_READ = 8 << 20;

  /** Read beyond what is asked for, as the next page's header is likely to be needed. */
  private static final int HEADER_BYTES = 256;

  private final FileSource file;
  private final BufferPool pool;
  private final long start;
  private final long end;
  private byte[] bytes = new byte[0];
  private long bufferedFrom;
  private int buffered;

  public ReadBuffer(FileSource file, BufferPool pool, long start, long end) {
    this.file = file;
    this.pool = pool;
    this.start = start;
    this.end = end;
  }

  /** The size of a request that is worth its cost. A range up to this size is read at once. */
  public static int requestSize(FileSource file) {
    return file.isRemote() ? REMOTE_READ : LOCAL_READ;
  }

  /** The most bytes that it is cheaper to read than to jump over. */
  public static int maxGap(FileSource file) {
    return requestSize(file) / 8;
  }

  /** The array that the last call of {@link #require} gave an index of. */
  public byte[] bytes() {
    return bytes;
  }

  /** Buffers a range, and what follows it; returns the index of its first byte. */
  public int require(long position, int length) {
    return require(position, length, requestSize(file));
  }

  private int require(long position, int length, int wanted) {
    if (length < 0 || position < start || position > end - length) {
      throw new CorruptDataException(
          "%d bytes at offset %d lie outside the column's data".formatted(length, position));
    }
    if (position < bufferedFrom || position + length > bufferedFrom + buffered) {
      if (end - start <= requestSize(file)) {
        fill(start, (int) (end - start));
      } else {
        long size = Math.min(Math.max(wanted, (long) length + HEADER_BYTES), end - position);
        fill(position, (int) Math.min(size, Math.max(length, Integer.MAX_VALUE - 8)));
      }
    }
    return (int) (position - bufferedFrom);
  }

  private void fill(long position, int size) {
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
    try {
      file.readFully(position + kept, bytes, kept, size - kept);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    buffered = size;
  }

  /** A stream for a header, whose length is not known. After a long jump it reads little. */
  public HeaderStream headerAt(long position, long jumped) {
    return new HeaderStream(position, jumped > maxGap(file) ? 0 : requestSize(file));
  }

  public void release() {
    pool.giveBack(bytes);
    bytes = new byte[0];
    buffered = 0;
  }

  /** Reads on from a position, and tells how far it got. */
  public final class HeaderStream extends InputStream {
    private final int readAhead;
    private long position;

    private HeaderStream(long position, int readAhead) {
      this.position = position;
      this.readAhead = readAhead;
    }

    public long position() {
      return position;
    }

    @Override
    public int read() {
      int at = require(position++, 1, readAhead);
      return bytes[at] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      int at = require(position, length, readAhead);
      System.arraycopy(bytes, at, into, offset, length);
      position += length;
      return length;
    }
  }
}
