package dev.nestedparquet.schema;

/**
 * A fault in a request or in a file. The message is complete, and fit to show to a user. A program
 * should decide by the {@linkplain #code() code}, since the wording may change.
 */
public final class NestedParquetException extends RuntimeException {
  private static final long serialVersionUID = 2L;

  /** What kind of fault it is. Later releases may add kinds. */
  public enum Code {
    /** A mistake in a path, an option, a query or a call. */
    INVALID_REQUEST,
    /** The result would replace something that is already there. */
    ALREADY_EXISTS,
    /** An expression has no result for some row, as on an overflow or a division by zero. */
    INVALID_VALUE,
    /** A sound file does not fit the schema or the options that it is read with. */
    SCHEMA_MISMATCH,
    /** The file or the request needs something that this release lacks, such as encryption. */
    UNSUPPORTED,
    /** Something is larger, deeper or longer than a limit allows. */
    LIMIT_EXCEEDED,
    /** A file or a stored result breaks its format. */
    CORRUPT_FILE,
    /** A file or folder is not there, or a folder holds no data. */
    MISSING_FILE,
    /** A file is no longer what was listed. Opening the files again helps. */
    CHANGED_FILE,
    /** The storage failed or denied access, which says nothing of the file's content. */
    IO_FAILURE,
    /** The thread was interrupted. */
    INTERRUPTED
  }

  private final Code code;

  /** An {@linkplain Code#INVALID_REQUEST invalid request}. */
  public NestedParquetException(String message) {
    this(Code.INVALID_REQUEST, message);
  }

  /** An {@linkplain Code#INVALID_REQUEST invalid request}. */
  public NestedParquetException(String message, Throwable cause) {
    this(Code.INVALID_REQUEST, message, cause);
  }

  public NestedParquetException(Code code, String message) {
    super(message);
    this.code = code;
  }

  public NestedParquetException(Code code, String message, Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  public Code code() {
    return code;
  }
}
