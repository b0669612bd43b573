package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import java.util.Arrays;

/** The first value that is not null. */
final class FirstValue implements Accumulator {
  private static final int UNSET = -1;

  private final Vector values;
  private int size;

  /** By group, the index of its value. */
  private int[] places = {};

  FirstValue(FieldType type) {
    values = new Vector(type, 0);
  }

  @Override
  public void reserve(int groups) {
    int before = places.length;
    if (groups > before) {
      places = Arrays.copyOf(places, 2 * groups);
      Arrays.fill(places, before, places.length, UNSET);
    }
    values.ensureCapacity(groups);
  }

  @Override
  public void add(Vector input, Groups rows) {
    int[] groups = rows.groups();
    boolean[] nulls = input.nulls();
    for (int i = rows.from(); i < rows.to(); i++) {
      if (places[groups[i]] == UNSET && !nulls[i]) {
        values.set(size, input, i);
        places[groups[i]] = size++;
      }
    }
  }

  @Override
  public void write(int firstGroup, int count, Vector out) {
    out.gatherOrNull(values, Arrays.copyOfRange(places, firstGroup, firstGroup + count), count);
  }

  @Override
  public long bytes() {
    return values.ownedBytes();
  }

  @Override
  public void clear() {
    Arrays.fill(places, UNSET);
    values.reset();
    size = 0;
  }
}
