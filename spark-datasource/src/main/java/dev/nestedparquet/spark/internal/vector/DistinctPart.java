package dev.nestedparquet.spark.internal.vector;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;

/**
 * Hands another part only the values that are neither null nor the same as the one before. A
 * repeat, such as a parent's list beside each of its children, is copied from the bytes of the one
 * before: all offsets within a value count from its own start.
 */
final class DistinctPart extends VariablePart {
  private final VariablePart inner;

  /** The indexes of the values that repeat the one before, rising, and then {@link #count}. */
  private int[] repeats = {};

  private int[] distinctRows = {};
  private int[] distinctPositions = {};

  DistinctPart(VariablePart inner) {
    this.inner = inner;
  }

  @Override
  long findLengths(long limit) {
    findRepeats();
    boolean[] nulls = vector.nulls();
    distinctRows = withRoom(distinctRows, count);
    int distinct = 0;
    // At first, each length is the index of the distinct value that will give it.
    for (int i = 0, next = 0; i < count; i++) {
      if (repeats[next] == i) {
        next++;
        lengths[i] = distinct - 1;
      } else if (nulls[rows[i]]) {
        lengths[i] = NULL;
      } else {
        distinctRows[distinct] = rows[i];
        lengths[i] = distinct++;
      }
    }
    long once = inner.measure(vector, distinctRows, distinct, limit);
    if (once > limit) {
      return once;
    }
    long total = 0;
    for (int i = 0; i < count; i++) {
      if (lengths[i] != NULL) {
        lengths[i] = inner.lengths[lengths[i]];
        total += padded(lengths[i]);
      }
    }
    return total;
  }

  private void findRepeats() {
    boolean[] nulls = vector.nulls();
    repeats = withRoom(repeats, count);
    int candidates = 0;
    for (int i = 1; i < count; i++) {
      repeats[candidates] = i;
      candidates += nulls[rows[i]] ? 0 : 1;
    }
    repeats[keepRepeats(vector, candidates)] = count;
  }

  /**
   * Keeps the candidates whose longs are those of the value before. Most drop out at a struct's
   * first field, and then cost nothing at the others.
   */
  private int keepRepeats(Vector part, int candidates) {
    if (candidates == 0 || part.isVoid()) {
      return candidates;
    }
    int kept = part.mayHaveNulls() ? keepEqual(part.nulls(), candidates) : candidates;
    if (!(part.fieldType() instanceof FieldType.Struct struct)) {
      return keepEqual(part.values(), kept);
    }
    for (int f = 0; f < struct.fields().size(); f++) {
      kept = keepRepeats(part.field(f), kept);
    }
    return kept;
  }

  private int keepEqual(boolean[] nulls, int candidates) {
    int kept = 0;
    for (int c = 0; c < candidates; c++) {
      int i = repeats[c];
      repeats[kept] = i;
      kept += nulls[rows[i]] == nulls[rows[i - 1]] ? 1 : 0;
    }
    return kept;
  }

  private int keepEqual(long[] values, int candidates) {
    int kept = 0;
    for (int c = 0; c < candidates; c++) {
      int i = repeats[c];
      repeats[kept] = i;
      kept += values[rows[i]] == values[rows[i - 1]] ? 1 : 0;
    }
    return kept;
  }

  @Override
  void writeValues(byte[] out, int[] positions) {
    if (inner.count == count) {
      inner.write(out, positions);
      return;
    }
    distinctPositions = withRoom(distinctPositions, inner.count);
    for (int i = 0, next = 0, distinct = 0; i < count; i++) {
      if (repeats[next] == i) {
        next++;
      } else if (lengths[i] != NULL) {
        distinctPositions[distinct++] = positions[i];
      }
    }
    inner.write(out, distinctPositions);
    for (int next = 0; repeats[next] < count; next++) {
      int i = repeats[next];
      System.arraycopy(out, positions[i - 1], out, positions[i], lengths[i]);
    }
  }
}
