package dev.nestedparquet.jointree.internal.plan;

/** What becomes of a row whose list is null or empty. */
public enum JoinKind {
  /** It is dropped. */
  INNER,
  /** It is kept once, with nulls for the list's row. */
  OUTER
}
