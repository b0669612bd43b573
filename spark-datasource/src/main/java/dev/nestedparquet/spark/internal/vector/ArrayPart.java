package dev.nestedparquet.spark.internal.vector;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.function.UnaryOperator;

/**
 * Lists that are not null: the number of elements, a null bit for each, a slot for each, and then
 * the elements that do not fit a slot. The elements of all lists are measured and written together.
 */
final class ArrayPart extends VariablePart {
  private final RowPart element;
  private final UnaryOperator<Vector> elementsOf;
  private final int slotWidth;
  private int[] elementRows = {};
  private int[] elementPositions = {};

  /** Takes the way from a vector of lists to the vector that their references point into. */
  ArrayPart(RowPart element, UnaryOperator<Vector> elementsOf) {
    this.element = element;
    this.elementsOf = elementsOf;
    slotWidth = element instanceof FixedPart fixed ? fixed.width() : Long.BYTES;
  }

  private static int headerLength(int elements) {
    return Long.BYTES + ((elements + 63) >>> 6) * Long.BYTES;
  }

  @Override
  long findLengths(long limit) {
    long[] lists = vector.values();
    long total = 0;
    long elements = 0;
    for (int i = 0; i < count; i++) {
      int size = Vector.length(lists[rows[i]]);
      long length = headerLength(size) + padded((long) size * slotWidth);
      lengths[i] = (int) length;
      total += length;
      elements += size;
    }
    return total <= limit && element instanceof VariablePart variable
        ? total + measureElements(variable, (int) elements, limit - total)
        : total;
  }

  private long measureElements(VariablePart variable, int elements, long limit) {
    long[] lists = vector.values();
    elementRows = withRoom(elementRows, elements);
    int next = 0;
    for (int i = 0; i < count; i++) {
      int first = Vector.start(lists[rows[i]]);
      int size = Vector.length(lists[rows[i]]);
      for (int e = 0; e < size; e++) {
        elementRows[next++] = first + e;
      }
    }
    long total = variable.measure(elementsOf.apply(vector), elementRows, elements, limit);
    int[] elementLengths = variable.lengths;
    next = 0;
    for (int i = 0; i < count; i++) {
      int length = lengths[i];
      for (int end = next + Vector.length(lists[rows[i]]); next < end; next++) {
        length += padded(elementLengths[next]);
      }
      lengths[i] = length;
    }
    return total;
  }

  @Override
  void writeValues(byte[] out, int[] positions) {
    if (element instanceof VariablePart variable) {
      placeElements(variable, out, positions);
      variable.write(out, elementPositions);
    } else if (element instanceof FixedPart fixed) {
      long[] lists = vector.values();
      Vector elements = elementsOf.apply(vector);
      for (int i = 0; i < count; i++) {
        long list = lists[rows[i]];
        int start = positions[i];
        int size = Vector.length(list);
        putWord(out, start, size);
        fixed.writeElements(elements, list, out, start + Long.BYTES, start + headerLength(size));
      }
    }
  }

  /** Gives each element its position, and writes all that comes before the elements. */
  private void placeElements(VariablePart variable, byte[] out, int[] starts) {
    elementPositions = withRoom(elementPositions, variable.count);
    int[] positions = elementPositions;
    int[] elementLengths = variable.lengths;
    long[] lists = vector.values();
    int next = 0;
    for (int i = 0; i < count; i++) {
      int start = starts[i];
      int size = Vector.length(lists[rows[i]]);
      int slots = start + headerLength(size);
      int position = slots + size * Long.BYTES;
      putWord(out, start, size);
      for (int e = 0; e < size; e++) {
        int length = elementLengths[next];
        positions[next++] = position;
        if (length == NULL) {
          setBit(out, start + Long.BYTES, e);
        } else {
          putSlot(out, slots + e * Long.BYTES, position - start, length);
          position += padded(length);
        }
      }
    }
  }
}
