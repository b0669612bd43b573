package dev.nestedparquet.schema;

/** A fault in a request or in a file. The message is complete, and fit to show to a user. */
public final class NestedParquetException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public NestedParquetException(String message) {
    super(message);
  }

  public NestedParquetException(String message, Throwable cause) {
    super(message, cause);
  }
}
