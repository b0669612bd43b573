package dev.nestedparquet.scan.internal.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The bytes of a column chunk, or of some that lie side by side. */
public abstract sealed class ChunkInput permits ReadBuffer, RemoteChunk {
  /** Enough for the header of a page, unless that has long statistics. */
  public static final int HEADER_BYTES = 256;

  final long start;
  final long end;

  /** The array that has {@link #buffered} bytes of the file, from the index {@link #base} on. */
  byte[] bytes = new byte[0];

  int base;
  long bufferedFrom;
  int buffered;

  ChunkInput(long start, long end) {
    this.start = start;
    this.end = end;
  }

  /**
   * Sets the fields so that they have a range.
   *
   * @param jumped the bytes that the reader has just passed over, and so may pass over again
   */
  abstract void buffer(long position, int length, long jumped) throws IOException;

  /** Lets go of the memory. */
  public abstract void release();

  /** The array that the last call of {@link #require} gave an index of. */
  public final byte[] bytes() {
    return bytes;
  }

  /** Gives up {@link #bytes()}, so that the caller may keep it. It is not written again. */
  public byte[] handOver() {
    byte[] given = bytes;
    bytes = new byte[0];
    buffered = 0;
    return given;
  }

  /** Buffers a range, and returns the index of its first byte. */
  public final int require(long position, int length) {
    return require(position, length, 0);
  }

  private int require(long position, int length, long jumped) {
    if (length < 0 || position < start || position > end - length) {
      throw new CorruptDataException(
          "%d bytes at offset %d lie outside the column's data".formatted(length, position));
    }
    if (position < bufferedFrom || position + length > bufferedFrom + buffered) {
      try {
        buffer(position, length, jumped);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return base + (int) (position - bufferedFrom);
  }

  /** A stream for a header, whose length is not known, after a jump over so many bytes. */
  public final HeaderStream headerAt(long position, long jumped) {
    return new HeaderStream(position, jumped);
  }

  /** Reads on from a position, and tells how far it got. */
  public final class HeaderStream extends InputStream {
    private final long jumped;
    private long position;

    private HeaderStream(long position, long jumped) {
      this.position = position;
      this.jumped = jumped;
    }

    public long position() {
      return position;
    }

    @Override
    public int read() {
      int at = require(position++, 1, jumped);
      return bytes[at] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      int at = require(position, length, jumped);
      System.arraycopy(bytes, at, into, offset, length);
      position += length;
      return length;
    }
  }
}
