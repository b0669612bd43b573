package dev.nestedparquet.scan.internal.decode;

import java.util.Optional;

/** Unpacks whole groups of eight values, each of which takes {@code width} bytes. */
public interface GroupUnpacker {
  /** Set this system property to false to do without the Vector API where the JVM has it. */
  String VECTOR_PROPERTY = "nestedparquet.vector";

  /** The array must be padded like a {@link Slice}'s. */
  void unpack(byte[] bytes, int at, int width, int[] out, int to, int groups);

  static GroupUnpacker scalar() {
    return new ScalarUnpacker();
  }

  /** The one on the Vector API, if the JVM has that module and the processor wide registers. */
  static Optional<GroupUnpacker> vector() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.empty();
    }
    try {
      Class<?> type = Class.forName(GroupUnpacker.class.getPackageName() + ".VectorUnpacker");
      return Optional.of((GroupUnpacker) type.getDeclaredConstructor().newInstance());
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      // It refused this processor, or the incubating API has changed.
      return Optional.empty();
    }
  }

  static GroupUnpacker fastest() {
    boolean wanted = Boolean.parseBoolean(System.getProperty(VECTOR_PROPERTY, "true"));
    return wanted ? vector().orElseGet(GroupUnpacker::scalar) : scalar();
  }
}
