package dev.nestedparquet.nrc;

/**
 * A program that cannot be read, parsed or typed. Where the fault has a place, the message starts
 * with {@code file:line:column} and shows the source line with a caret.
 */
public final class ProgramException extends RuntimeException {
  private static final long serialVersionUID = 2;

  /** What kind of fault it is. Each means what the reader's code of the same name does. */
  public enum Code {
    /** A mistake in the program. */
    INVALID_REQUEST,
    /** The program's file is not there. */
    MISSING_FILE,
    /** The storage failed to give the program's file, or denied access to it. */
    IO_FAILURE
  }

  private final Code code;

  /** A mistake in the program. */
  public ProgramException(String message) {
    this(Code.INVALID_REQUEST, message);
  }

  public ProgramException(Code code, String message) {
    super(message);
    this.code = code;
  }

  public Code code() {
    return code;
  }
}
