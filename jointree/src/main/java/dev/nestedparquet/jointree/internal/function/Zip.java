package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.util.ArrayList;
import java.util.List;

/**
 * Lists of structs with one field from each of several lists, the shorter of which are padded with
 * nulls. Lists that were stored side by side have the same references, and then no element is
 * moved.
 */
final class Zip extends ListStep {
  private final boolean needsEqualLengths;
  private final List<Picks> picks;
  private final Vector structs;
  private final Vector neverNull = new Vector(ScalarType.BOOLEAN, 0);

  private Zip(Invocation call, boolean needsEqualLengths) {
    super(call);
    this.needsEqualLengths = needsEqualLengths;
    picks = call.arguments().stream().map(list -> new Picks(list.elements().fieldType())).toList();
    structs = new Vector(call.result().elements().fieldType(), 0);
  }

  static Step padding(Invocation call) {
    return new Zip(call, false);
  }

  static Step evenly(Invocation call) {
    return new Zip(call, true);
  }

  @Override
  Vector compute(Vector out) {
    picks.forEach(Picks::clear);
    boolean aligned = call.arguments().stream().allMatch(this::isAligned);
    int total = 0;
    for (int slot = 0; slot < size; slot++) {
      long zipped = aligned ? lists.values()[rows[slot]] : pad(rows[slot]);
      out.values()[slot] = Vector.length(zipped) == 0 ? 0 : zipped;
      total = Math.max(total, Vector.start(out.values()[slot]) + Vector.length(zipped));
    }
    List<Vector> fields = new ArrayList<>();
    for (Vector list : call.arguments()) {
      fields.add(aligned ? list.elements() : picks.get(fields.size()).from(list.elements()));
    }
    neverNull.ensureCapacity(total);
    structs.shareStruct(neverNull, fields);
    out.borrow(structs);
    return out;
  }

  @Override
  public long builtBytes() {
    return picks.size() * picks.get(0).bytes();
  }

  private boolean isAligned(Vector other) {
    for (int slot = 0; slot < size; slot++) {
      long list = other.values()[rows[slot]];
      if (Vector.length(list) != length(slot)
          || (length(slot) > 0 && Vector.start(list) != start(slot))) {
        return false;
      }
    }
    return true;
  }

  /** Picks the elements of a row's lists, and returns the reference to them. */
  private long pad(int row) {
    int first = picks.get(0).size();
    int longest = 0;
    for (int i = 0; i < picks.size(); i++) {
      longest = Math.max(longest, Vector.length(call.argument(i).values()[row]));
    }
    for (int i = 0; i < picks.size(); i++) {
      Picks field = picks.get(i);
      field.addAll(call.argument(i).values()[row]);
      while (field.size() - first < longest) {
        if (needsEqualLengths) {
          call.fail(row, EvaluationException.Reason.INVALID_ARGUMENT);
        }
        field.add(Picks.NULL);
      }
    }
    return Vector.reference(first, longest);
  }
}
