package dev.nestedparquet.jointree.internal.aggregate;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Says how large an operator's state may grow, and where the rest may go. */
@FunctionalInterface
public interface MemoryBudget {
  /** For a process that keeps no account of its memory. */
  MemoryBudget UNLIMITED = bytes -> true;

  /** Whether the operator may hold this much in all. */
  boolean allows(long bytes);

  /** Says that the operator holds nothing any more. */
  default void release() {}

  /** A new file for rows that do not fit. The operator deletes it. */
  default Path newSpillFile() throws IOException {
    return Files.createTempFile("nested-parquet", ".spill");
  }

  /** The stream to write a spill file through, which may encrypt it. */
  default OutputStream encrypting(OutputStream file) {
    return file;
  }

  /** The stream to read such a file through. */
  default InputStream decrypting(InputStream file) {
    return file;
  }
}
