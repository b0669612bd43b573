package dev.nestedparquet.jointree.internal.function;

/** Fills one vector for the first rows of a batch. */
@FunctionalInterface
public interface Step {
  void run(int count);
}
