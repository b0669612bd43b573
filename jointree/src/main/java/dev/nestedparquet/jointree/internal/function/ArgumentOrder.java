package dev.nestedparquet.jointree.internal.function;

/**
 * In which order Spark evaluates a function's arguments, and when it leaves one out. An argument
 * that Spark leaves out for some row must not fail in that row here.
 */
public enum ArgumentOrder {
  /** All of them, for every row. */
  EAGER,
  /** From the left, until one is null. */
  STRICT,
  /**
   * The divisor first; then the dividend, unless the divisor is null or, with ANSI mode off, zero.
   */
  LAST_FIRST,
  UNTIL_FALSE,
  UNTIL_TRUE,
  UNTIL_NOT_NULL,
  /** The first; then the second where that is true, and the third elsewhere. */
  BRANCHES
}
