package dev.nestedparquet.scan.internal.vector;

/** Tells the reader that is filling a vector to start again with fewer values. No user sees it. */
public final class TooManyBytesException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public TooManyBytesException() {
    super(null, null, false, false);
  }
}
