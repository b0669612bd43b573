package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;

/**
 * Looks through lists of scalars, or a map's keys, for the first value that is equal or extreme.
 */
final class Searches {
  private Searches() {}

  static Step contains(Invocation call) {
    return new ListStep(call) {
      @Override
      Vector compute(Vector out) {
        for (int slot = 0; slot < size; slot++) {
          boolean found = find(this, slot, lists.elements()) != Picks.NULL;
          out.values()[slot] = found ? 1 : 0;
          if (!found && hasNull(slot)) {
            out.setNull(slot);
          }
        }
        return out;
      }
    };
  }

  static Step position(Invocation call) {
    return new ListStep(call) {
      @Override
      Vector compute(Vector out) {
        for (int slot = 0; slot < size; slot++) {
          int place = find(this, slot, lists.elements());
          out.values()[slot] = place == Picks.NULL ? 0 : 1L + place - start(slot);
        }
        return out;
      }
    };
  }

  static Step mapValue(Invocation call) {
    Picks picks = new Picks(call.result().fieldType());
    return new ListStep(call) {
      @Override
      Vector compute(Vector out) {
        picks.clear();
        for (int slot = 0; slot < size; slot++) {
          picks.add(find(this, slot, lists.elements().field(0)));
        }
        return picks.from(lists.elements().field(1));
      }
    };
  }

  static Step min(Invocation call) {
    return extreme(call, -1);
  }

  static Step max(Invocation call) {
    return extreme(call, 1);
  }

  private static Step extreme(Invocation call, int direction) {
    Picks picks = new Picks(call.result().fieldType());
    return new ListStep(call) {
      @Override
      Vector compute(Vector out) {
        Vector values = lists.elements();
        picks.clear();
        for (int slot = 0; slot < size; slot++) {
          int best = Picks.NULL;
          for (int place = start(slot), end = end(slot); place < end; place++) {
            if (!values.nulls()[place]
                && (best == Picks.NULL
                    || direction * Ordering.compare(values, place, values, best) > 0)) {
              best = place;
            }
          }
          picks.add(best);
        }
        return picks.from(values);
      }
    };
  }

  /** The first place in a slot's list where the candidates equal the call's second argument. */
  private static int find(ListStep step, int slot, Vector candidates) {
    Vector wanted = step.call.argument(1);
    int row = step.rows[slot];
    for (int place = step.start(slot), end = step.end(slot); place < end; place++) {
      if (!candidates.nulls()[place] && Ordering.equal(candidates, place, wanted, row)) {
        return place;
      }
    }
    return Picks.NULL;
  }
}
