package dev.nestedparquet.scan.internal.file;

import java.io.Closeable;
import java.io.IOException;

/** An open file. One thread uses it at a time. */
public interface FileSource extends Closeable {
  /** What errors call the file. */
  String name();

  long length();

  /** Reads exactly {@code length} bytes, or throws. */
  void readFully(long position, byte[] into, int offset, int length) throws IOException;

  /** Whether a request is so slow that it pays to read bytes that may not be needed. */
  default boolean isRemote() {
    return false;
  }
}
