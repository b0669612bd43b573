package dev.nestedparquet.jointree.internal.join;

/** Fills one vector for the first rows of a batch, and may stop early to save memory. */
@FunctionalInterface
interface PartialStep {
  /** Returns how many of the rows it filled, which is at least one. */
  int run(int count);
}
