package dev.nestedparquet.nrc;

/**
 * A program that cannot be read, parsed or typed. Where the fault has a place, the message starts
 * with {@code file:line:column} and shows the source line with a caret.
 */
public final class ProgramException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ProgramException(String message) {
    super(message);
  }
}
