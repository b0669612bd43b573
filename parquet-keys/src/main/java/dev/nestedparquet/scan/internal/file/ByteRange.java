package dev.nestedparquet.scan.internal.file;

/** The bytes of a file from {@code start} to before {@code end}. */
public record ByteRange(long start, long end) {
  public static ByteRange of(long start, long length) {
    return new ByteRange(start, start + length);
  }

  public long length() {
    return end - start;
  }

  /** The length of a range that fits an array. */
  public int size() {
    return Math.toIntExact(length());
  }

  boolean holds(long position) {
    return position >= start && position < end;
  }
}
