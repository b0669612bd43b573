package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.function.Ordering;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.Arrays;

/** The pairs of a {@link KeyTable}, by their numbers. */
final class KeyEntries {
  private static final int INITIAL_CAPACITY = 64;

  /** Whether values are equal just when their longs are. */
  final boolean exact;

  final Vector values;
  int[] prefixes = new int[INITIAL_CAPACITY];
  int size;

  private final boolean floating;

  KeyEntries(FieldType type) {
    values = new Vector(type, INITIAL_CAPACITY);
    floating = type instanceof ScalarType scalar && scalar.isFloatingPoint();
    exact = !values.variesInSize() && !floating;
  }

  /** A power of two, and more than the size. */
  int capacity() {
    return prefixes.length;
  }

  void reserve(int more) {
    if (size + more >= prefixes.length) {
      prefixes = Arrays.copyOf(prefixes, 2 * Integer.highestOneBit(size + more));
      values.ensureCapacity(prefixes.length);
    }
  }

  boolean holds(int entry, int prefix, Vector key, int row) {
    if (prefixes[entry] != prefix) {
      return false;
    }
    return (exact && !values.nulls()[entry] && !key.nulls()[row])
        ? values.values()[entry] == key.values()[row]
        : Ordering.areAlike(values, entry, key, row);
  }

  int append(int prefix, Vector key, int row) {
    reserve(1);
    prefixes[size] = prefix;
    values.set(size, key, row);
    if (floating) {
      // The two zeros are one group, which Spark shows as the positive one. So are all NaNs.
      double number = Double.longBitsToDouble(values.values()[size]);
      values.values()[size] = number == 0 ? 0 : Double.doubleToLongBits(number);
    }
    return size++;
  }

  /** Writes the entries' keys, and replaces each entry by its prefix. */
  void write(int[] entries, Vector out) {
    out.gather(values, entries, entries.length);
    for (int i = 0; i < entries.length; i++) {
      entries[i] = prefixes[entries[i]];
    }
  }

  void clear() {
    size = 0;
    values.reset();
  }
}
