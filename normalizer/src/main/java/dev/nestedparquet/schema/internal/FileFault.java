package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.NestedParquetException.Code;
import org.jspecify.annotations.Nullable;

/**
 * Why a file cannot be read, thrown by code that does not know which file it is working on. A
 * caller that knows the file and the column turns it into the error that the user sees.
 */
public class FileFault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Code code;

  /** The reason is a clause that can follow "Cannot read FILE: ". */
  public FileFault(Code code, String reason) {
    this(code, reason, null);
  }

  public FileFault(Code code, String reason, @Nullable Throwable cause) {
    super(reason, cause);
    this.code = code;
  }

  public Code code() {
    return code;
  }
}
