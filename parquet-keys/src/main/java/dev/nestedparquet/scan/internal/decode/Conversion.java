package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.vector.Vector;

/** Turns physical values into logical ones, in place. */
@FunctionalInterface
public interface Conversion {
  Conversion NONE = (values, count) -> {};

  void apply(Vector values, int count);

  default Conversion then(Conversion next) {
    if (this == NONE || next == NONE) {
      return this == NONE ? next : this;
    }
    return (values, count) -> {
      apply(values, count);
      next.apply(values, count);
    };
  }
}
