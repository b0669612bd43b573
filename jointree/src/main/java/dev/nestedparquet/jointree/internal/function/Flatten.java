package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;

/** Joins the lists within each list. Where they lie next to each other, no element is moved. */
final class Flatten extends ListStep {
  private final Picks picks;

  Flatten(Invocation call) {
    super(call);
    picks = Picks.ofElements(call);
  }

  @Override
  Vector compute(Vector out) {
    Vector inner = lists.elements();
    for (int slot = 0; slot < size; slot++) {
      if (hasNull(slot)) {
        out.setNull(slot);
      }
    }
    picks.clear();
    if (joinInPlace(inner.values(), out)) {
      out.borrow(inner.elements());
      return out;
    }
    for (int slot = 0; slot < size; slot++) {
      int first = picks.size();
      for (int place = start(slot); !out.nulls()[slot] && place < end(slot); place++) {
        picks.addAll(inner.values()[place]);
      }
      out.values()[slot] = picks.since(first);
    }
    out.borrow(picks.from(inner.elements()));
    return out;
  }

  @Override
  public long builtBytes() {
    return picks.bytes();
  }

  private boolean joinInPlace(long[] inner, Vector out) {
    for (int slot = 0; slot < size; slot++) {
      int first = 0;
      int length = 0;
      for (int place = start(slot); !out.nulls()[slot] && place < end(slot); place++) {
        if (length == 0) {
          first = Vector.start(inner[place]);
        } else if (Vector.start(inner[place]) != first + length
            && Vector.length(inner[place]) > 0) {
          return false;
        }
        length += Vector.length(inner[place]);
      }
      out.values()[slot] = Vector.reference(first, length);
    }
    return true;
  }
}
