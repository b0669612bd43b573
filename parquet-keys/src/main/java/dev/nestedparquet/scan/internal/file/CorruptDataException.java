package dev.nestedparquet.scan.internal.file;

/** Bytes that break the format. Whoever knows the file and the column adds them to the message. */
public final class CorruptDataException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public CorruptDataException(String message) {
    super(message);
  }
}
