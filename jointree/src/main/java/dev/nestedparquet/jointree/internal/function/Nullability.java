package dev.nestedparquet.jointree.internal.function;

/** When a function's result may be null. */
public enum Nullability {
  NEVER,
  /** Only where an argument is. */
  OF_ARGUMENTS,
  /** Whatever the arguments are. */
  ALWAYS
}
