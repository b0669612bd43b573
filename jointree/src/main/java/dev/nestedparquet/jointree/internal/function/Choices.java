package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;

/** Takes each row's value from one of two vectors, of any type. */
final class Choices {
  private final Vector first;
  private final Vector second;
  private final Vector mixed;
  private final Vector result;

  /** For each row, whether it takes the first. */
  private boolean[] takesFirst = {};

  private int[] rows = {};

  private Choices(Vector first, Vector second, Vector result) {
    this.first = first;
    this.second = second;
    this.result = result;
    this.mixed = new Vector(result.fieldType(), 0);
  }

  static Step choose(Invocation call) {
    Vector condition = call.argument(0);
    Choices choices = new Choices(call.argument(1), call.argument(2), call.result());
    return count -> {
      boolean[] takesFirst = choices.prepare(count);
      long[] values = condition.values();
      boolean[] nulls = condition.nulls();
      for (int i = 0; i < count; i++) {
        takesFirst[i] = Boolean.logicalAnd(values[i] == 1, !nulls[i]);
      }
      choices.mix(count);
    };
  }

  static Step coalesce(Invocation call) {
    Choices choices = new Choices(call.argument(0), call.argument(1), call.result());
    return count -> {
      boolean[] takesFirst = choices.prepare(count);
      boolean[] nulls = choices.first.nulls();
      for (int i = 0; i < count; i++) {
        takesFirst[i] = !nulls[i];
      }
      choices.mix(count);
    };
  }

  private boolean[] prepare(int count) {
    if (takesFirst.length < count) {
      takesFirst = new boolean[2 * count];
      rows = new int[2 * count];
    }
    mixed.reset();
    mixed.ensureCapacity(count);
    return takesFirst;
  }

  private void mix(int count) {
    if (mixed.fieldType() instanceof ScalarType && !mixed.holdsBytes()) {
      mixLongs(count);
    } else if (!borrowFrom(first, second, true, count)
        && !borrowFrom(second, first, false, count)) {
      for (int i = 0; i < count; i++) {
        mixed.set(i, takesFirst[i] ? first : second, i);
      }
    }
    result.share(mixed);
  }

  private void mixLongs(int count) {
    long[] a = first.values();
    long[] b = second.values();
    long[] out = mixed.values();
    for (int i = 0; i < count; i++) {
      long mask = takesFirst[i] ? -1 : 0;
      out[i] = (a[i] & mask) | (b[i] & ~mask);
    }
    if (first.mayHaveNulls() || second.mayHaveNulls()) {
      boolean[] nulls = mixed.writableNulls();
      for (int i = 0; i < count; i++) {
        nulls[i] = takesFirst[i] ? first.nulls()[i] : second.nulls()[i];
      }
    }
  }

  /**
   * Copies no bytes or elements if the other side gives only nulls and empty values, as in {@code
   * coalesce(list, array())}. Returns whether that is so.
   */
  private boolean borrowFrom(Vector main, Vector other, boolean mainIsFirst, int count) {
    if (!main.fieldType().equals(mixed.fieldType())) {
      return false;
    }
    boolean isStruct = main.fieldType() instanceof FieldType.Struct;
    boolean anyEmpty = false;
    for (int i = 0; i < count; i++) {
      rows[i] = takesFirst[i] == mainIsFirst ? i : -1;
      if (rows[i] < 0 && !other.nulls()[i]) {
        if (isStruct || Vector.length(other.values()[i]) > 0) {
          return false;
        }
        anyEmpty = true;
      }
    }
    mixed.gatherOrNull(main, rows, count);
    if (anyEmpty) {
      mixed.dropDictionary(count);
      for (int i = 0; i < count; i++) {
        if (rows[i] < 0) {
          mixed.writableNulls()[i] = other.nulls()[i];
          mixed.values()[i] = Vector.reference(0, 0);
        }
      }
    }
    return true;
  }
}
