package dev.nestedparquet.jointree.internal.function;

/** What a function does with a value that has no result. */
public enum AnsiMode {
  /** It fails. */
  ON,
  /** It wraps around or gives null, as Spark does with ANSI mode off. */
  OFF
}
