package dev.nestedparquet.jointree.internal.function;

/** Fills one vector for the first rows of a batch. */
@FunctionalInterface
public interface Step {
  void run(int count);

  /** About how many bytes the last run built, where that does not follow from the count. */
  default long builtBytes() {
    return 0;
  }
}
