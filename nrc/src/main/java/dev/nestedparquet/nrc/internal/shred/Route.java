package dev.nestedparquet.nrc.internal.shred;

/** How a program holds the inner bags of the values that it names. */
public enum Route {
  /** As dictionaries. */
  SHREDDED,
  /** As arrays. */
  STANDARD
}
