package dev.nestedparquet.scan.internal.decode;

import java.util.Optional;
import java.util.function.Supplier;

/** The inner loops that the Vector API makes faster, with plain ones for where it is absent. */
public interface Kernels {
  /**
   * A system property: false does without the Vector API, and true uses it from the first value on.
   */
  String VECTOR_PROPERTY = "nestedparquet.vector";

  /** The fastest that this JVM has. */
  Kernels BEST = fastest();

  /**
   * Unpacks whole groups of eight values, each of which takes {@code width} bytes. The array must
   * be padded like a {@link Slice}'s.
   */
  void unpack(byte[] bytes, int at, int width, int[] out, int to, int groups);

  /** Whether all values lie between 0 and {@code max}. */
  boolean areWithin(int[] values, int count, int max);

  /** Each entry's slot in the node at a level. Takes and returns the last slot so far. */
  long slots(int[] repetitions, int count, int level, long last, long[] out);

  /** How many slots of the node at a level start among these entries. */
  int countSlots(int[] repetitions, int count, int level);

  static Kernels scalar() {
    return new ScalarKernels();
  }

  /** The one on the Vector API, if the JVM has that module and the processor wide registers. */
  static Optional<Kernels> vector() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.empty();
    }
    try {
      Class<?> type = Class.forName(Kernels.class.getPackageName() + ".VectorKernels");
      return Optional.of((Kernels) type.getDeclaredConstructor().newInstance());
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      // It refused this processor, or the incubating API has changed.
      return Optional.empty();
    }
  }

  private static Kernels fastest() {
    Supplier<Kernels> widest = () -> vector().orElseGet(Kernels::scalar);
    String wanted = System.getProperty(VECTOR_PROPERTY);
    if (wanted == null) {
      return new DeferredKernels(widest);
    }
    return Boolean.parseBoolean(wanted) ? widest.get() : scalar();
  }
}
