package dev.nestedparquet.scan.internal.file;

import dev.nestedparquet.schema.NestedParquetException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Words the errors of reading a file. */
public final class ReadFailures {
  private ReadFailures() {}

  /** The error for a failure at a place, such as a file's name. */
  public static NestedParquetException of(String place, Exception cause) {
    return new NestedParquetException(message(place, reason(cause)), cause);
  }

  public static NestedParquetException of(String place, String reason) {
    return new NestedParquetException(message(place, reason));
  }

  private static String message(String place, String reason) {
    return "Cannot read " + place + ": " + reason + (reason.endsWith(".") ? "" : ".");
  }

  private static String reason(Throwable cause) {
    if (cause instanceof UncheckedIOException unchecked && unchecked.getCause() != null) {
      return reason(unchecked.getCause());
    }
    if (cause instanceof ArithmeticException) {
      return "a value is too large for its type";
    }
    if (cause instanceof NoSuchFileException) {
      return "there is no such file or folder";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    boolean worded =
        cause instanceof CorruptDataException
            || cause instanceof NestedParquetException
            || cause instanceof IOException;
    String message = cause.getMessage();
    return worded && message != null ? message : "the data is damaged (" + cause + ")";
  }
}
