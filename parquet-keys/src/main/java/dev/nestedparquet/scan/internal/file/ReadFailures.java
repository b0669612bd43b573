package dev.nestedparquet.scan.internal.file;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.internal.FileFault;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Gives the errors of reading a file their words and their code. */
public final class ReadFailures {
  private ReadFailures() {}

  /** The error for a failure at a place, such as a file's name. */
  public static NestedParquetException of(String place, Exception failure) {
    Exception cause =
        failure instanceof UncheckedIOException unchecked && unchecked.getCause() != null
            ? unchecked.getCause()
            : failure;
    return new NestedParquetException(code(cause), message(place, reason(cause)), failure);
  }

  public static NestedParquetException of(Code code, String place, String reason) {
    return new NestedParquetException(code, message(place, reason));
  }

  /** The failure of a wait for the storage. The thread stays marked as interrupted. */
  static InterruptedIOException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    InterruptedIOException failure = new InterruptedIOException("the read was interrupted");
    failure.initCause(cause);
    return failure;
  }

  /** The code for a failure of the storage. */
  public static Code code(IOException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof FileNotFoundException || cause instanceof NoSuchFileException) {
        return Code.MISSING_FILE;
      }
      if (cause instanceof ClosedByInterruptException
          || (cause instanceof InterruptedIOException
              && !(cause instanceof SocketTimeoutException))) {
        return Code.INTERRUPTED;
      }
    }
    // Only bytes within the listed length are asked for, so an early end means a shorter file.
    return failure instanceof EOFException ? Code.CHANGED_FILE : Code.IO_FAILURE;
  }

  /** A decoder that meets damaged bytes may throw anything, such as an index out of bounds. */
  private static Code code(Exception cause) {
    if (cause instanceof FileFault fault) {
      return fault.code();
    }
    if (cause instanceof NestedParquetException worded) {
      return worded.code();
    }
    if (cause instanceof ArithmeticException) {
      return Code.SCHEMA_MISMATCH;
    }
    return cause instanceof IOException storage ? code(storage) : Code.CORRUPT_FILE;
  }

  private static String message(String place, String reason) {
    return "Cannot read " + place + ": " + reason + (reason.endsWith(".") ? "" : ".");
  }

  private static String reason(Exception cause) {
    if (cause instanceof ArithmeticException) {
      return "a value is too large for its type";
    }
    if (cause instanceof NoSuchFileException) {
      return "there is no such file or folder";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    String message = cause.getMessage();
    if (cause instanceof IOException) {
      return message == null ? cause.toString() : message;
    }
    boolean worded = cause instanceof FileFault || cause instanceof NestedParquetException;
    return worded && message != null ? message : "the data is damaged (" + cause + ")";
  }
}
