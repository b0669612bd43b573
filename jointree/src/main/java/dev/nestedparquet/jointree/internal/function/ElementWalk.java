package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.Arrays;
import java.util.List;

/**
 * Gives a lambda all the elements of a step's lists, in order and in chunks.
 *
 * <p>A chunk is limited by weight, so that memory stays bounded: an element weighs one, plus the
 * size of the lists and strings that the lambda sees beside it, if it may copy them for each
 * element. If the body may grow, chunks also start small, and grow for as long as it builds little.
 */
final class ElementWalk {
  /** What the lambda's parameters stand for. */
  enum Parameters {
    ELEMENT_AND_INDEX,
    /** The two fields of the element, such as a map's key and value. */
    PAIR
  }

  private static final int FIRST_LENGTH = 4;
  private static final int GROWTH = 4;
  private static final long TARGET_BYTES = 8 << 20;

  /** For each element of the chunk, the slot of its list. */
  int[] slots = {};

  /** For each element of the chunk, where it is in the lists' elements. */
  int[] places = {};

  /** How many elements the chunk has. */
  int length;

  private final ListStep step;
  private final LambdaBody body;
  private final Parameters parameters;
  private final int maxWeight;
  private final Vector[] heavy;
  private final Vector indexes = new Vector(ScalarType.INT, 0);
  private int[] rows = {};
  private int maxLength;
  private boolean consecutive;

  /** The first element after the chunk, as a slot and an index in its list. */
  private int slot;

  private int index;

  /** The weight of each element of that list, once one of them has been taken. */
  private long weight;

  ElementWalk(ListStep step, LambdaBody body, Parameters parameters, int maxWeight) {
    this.step = step;
    this.body = body;
    this.parameters = parameters;
    this.maxWeight = maxWeight;
    heavy =
        body.captured().stream()
            .filter(vector -> body.mayCopy() && vector.variesInSize())
            .toArray(Vector[]::new);
    maxLength = body.mayGrow() ? FIRST_LENGTH : maxWeight;
  }

  /** Goes back to before the first chunk. */
  void start() {
    slot = 0;
    index = 0;
  }

  /** Moves to the next chunk, if any element is left. */
  boolean next() {
    length = 0;
    consecutive = true;
    long room = maxWeight;
    for (; slot < step.size; slot++, index = 0) {
      int left = step.length(slot) - index;
      if (left > 0) {
        weight = index == 0 ? elementWeight(step.rows[slot]) : weight;
        long fitting = Math.min(maxLength - length, weight == 1 ? room : room / weight);
        int taken = (int) Math.min(left, Math.max(fitting, length == 0 ? 1 : 0));
        take(taken);
        room -= taken * weight;
        if (taken < left) {
          index += taken;
          break;
        }
      }
    }
    return length > 0;
  }

  /** Whether no element comes after this chunk. */
  boolean isLast() {
    return slot == step.size;
  }

  /** Leaves out what remains of the list of the chunk's last element. */
  void skipRestOfList() {
    if (slots[length - 1] == slot) {
      slot++;
      index = 0;
    }
  }

  /** The lambda's values for the chunk. */
  Vector evaluate() {
    Vector values = body.evaluate(arguments(), rows, length);
    if (body.mayGrow()) {
      long fitting = TARGET_BYTES * length / Math.max(1, body.builtBytes());
      long grown = Math.max(maxLength, (long) GROWTH * length);
      maxLength = (int) Math.max(1, Math.min(maxWeight, Math.min(fitting, grown)));
    }
    return values;
  }

  private List<LambdaBody.Parameter> arguments() {
    Vector elements = step.lists.elements();
    int[] at = consecutive ? null : places;
    if (parameters == Parameters.PAIR) {
      return List.of(
          new LambdaBody.Parameter(elements.field(0), at),
          new LambdaBody.Parameter(elements.field(1), at));
    }
    if (body.arity() > 1) {
      indexes.ensureCapacity(length);
      for (int i = 0; i < length; i++) {
        indexes.values()[i] = (long) places[i] - step.start(slots[i]);
      }
    }
    return List.of(new LambdaBody.Parameter(elements, at), new LambdaBody.Parameter(indexes, null));
  }

  private void take(int count) {
    if (length + count > places.length) {
      int capacity = Math.min(maxWeight, 2 * (length + count));
      slots = Arrays.copyOf(slots, capacity);
      places = Arrays.copyOf(places, capacity);
      rows = Arrays.copyOf(rows, capacity);
    }
    int shift = step.start(slot) + index - length;
    int row = step.rows[slot];
    for (int i = length; i < length + count; i++) {
      slots[i] = slot;
      places[i] = i + shift;
      rows[i] = row;
    }
    consecutive &= shift == 0 || count == 0;
    length += count;
  }

  private long elementWeight(int row) {
    long total = 1;
    for (Vector vector : heavy) {
      total += weight(vector, row);
    }
    return total;
  }

  /** About how many longs a value takes beyond its own. */
  private static long weight(Vector vector, int row) {
    long value = vector.values()[row];
    long weight = 0;
    if (vector.fieldType() instanceof FieldType.Struct struct) {
      for (int i = 0; i < struct.fields().size(); i++) {
        weight += weight(vector.field(i), row);
      }
    } else if (vector.fieldType() instanceof FieldType.Repeated) {
      weight = Vector.length(value);
      if (weight > 0 && vector.elements().variesInSize()) {
        for (int i = 0; i < Vector.length(value); i++) {
          weight += weight(vector.elements(), Vector.start(value) + i);
        }
      }
    } else if (vector.holdsBytes()) {
      weight = Vector.length(value) / Long.BYTES;
    }
    return weight;
  }
}
