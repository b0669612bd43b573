package dev.nestedparquet.jointree.internal.function;

/** The body of a function. */
@FunctionalInterface
public interface Kernel {
  /** Prepares one call. The step then fills the call's result for each batch. */
  Step bind(Invocation call);
}
