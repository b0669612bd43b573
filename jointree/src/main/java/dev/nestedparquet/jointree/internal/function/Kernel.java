package dev.nestedparquet.jointree.internal.function;

/** The body of a function. */
@FunctionalInterface
public interface Kernel {
  /** Prepares one call. The step then fills the call's result for each batch. */
  Step bind(Invocation call);

  /**
   * Whether it is worth running once for each entry of a dictionary, even one of numbers. A kernel
   * on a string always is.
   */
  default boolean prefersEntries() {
    return false;
  }

  /** The same kernel, but it {@linkplain #prefersEntries prefers entries}. */
  static Kernel byEntry(Kernel kernel) {
    return new Kernel() {
      @Override
      public Step bind(Invocation call) {
        return kernel.bind(call);
      }

      @Override
      public boolean prefersEntries() {
        return true;
      }
    };
  }
}
