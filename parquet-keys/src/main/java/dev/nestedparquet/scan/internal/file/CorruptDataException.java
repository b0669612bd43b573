package dev.nestedparquet.scan.internal.file;

import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.internal.FileFault;

/** Bytes that break the format. */
public final class CorruptDataException extends FileFault {
  private static final long serialVersionUID = 1L;

  public CorruptDataException(String reason) {
    super(Code.CORRUPT_FILE, reason);
  }

  public CorruptDataException(String reason, Throwable cause) {
    super(Code.CORRUPT_FILE, reason, cause);
  }
}
