package dev.nestedparquet.jointree.internal.aggregate;

/** Says how large an operator's state may grow. */
@FunctionalInterface
public interface MemoryBudget {
  /** Allows nothing beyond the little that every operator may hold. */
  MemoryBudget NONE = bytes -> false;

  /** Whether the operator may hold this much in all. */
  boolean allows(long bytes);
}
