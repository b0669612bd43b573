package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.NestedParquetException;
import java.util.Arrays;

/** Collects places in a vector, and then gathers the values at them. */
final class Picks {
  /** The place that gives a null. */
  static final int NULL = -1;

  private static final int MAX_SIZE = Integer.MAX_VALUE - 8;

  private final Vector picked;
  private int[] places = new int[16];
  private int size;
  private boolean hasNull;

  Picks(FieldType type) {
    picked = new Vector(type, 0);
  }

  /** For elements of the lists that a call gives. */
  static Picks ofElements(Invocation call) {
    return new Picks(call.result().elements().fieldType());
  }

  void clear() {
    size = 0;
    hasNull = false;
  }

  int size() {
    return size;
  }

  /** The places so far, which may be rearranged. */
  int[] places() {
    return places;
  }

  void add(int place) {
    reserve(1);
    places[size++] = place;
    hasNull |= place == NULL;
  }

  /** Adds the places of a list's elements. */
  void addAll(long list) {
    int length = Vector.length(list);
    reserve(length);
    for (int i = 0; i < length; i++) {
      places[size + i] = Vector.start(list) + i;
    }
    size += length;
  }

  /** The reference to all that was added since the size was {@code start}. */
  long since(int start) {
    return Vector.reference(start, size - start);
  }

  /** The values at the places. They borrow the source's bytes and elements. */
  Vector from(Vector source) {
    if (hasNull) {
      picked.gatherOrNull(source, places, size);
    } else {
      picked.gather(source, places, size);
    }
    return picked;
  }

  long bytes() {
    return (long) Long.BYTES * size;
  }

  private void reserve(int more) {
    if (more > places.length - size) {
      if (more > MAX_SIZE - size) {
        throw new NestedParquetException(
            NestedParquetException.Code.LIMIT_EXCEEDED,
            "One batch of a column holds more than 2 billion elements. Set a smaller batch size.");
      }
      places = Arrays.copyOf(places, (int) Math.min(MAX_SIZE, Math.max(size + more, 2L * size)));
    }
  }
}
