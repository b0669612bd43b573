package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;

/** Removes the repeated values of a list, or the repeated keys of a map's entries. */
final class Duplicates {
  private Duplicates() {}

  static Step distinct(Invocation call) {
    Picks picks = Picks.ofElements(call);
    SeenValues seen = new SeenValues();
    return new ListStep(call) {
      @Override
      Vector compute(Vector out) {
        Vector values = lists.elements();
        picks.clear();
        for (int slot = 0; slot < size; slot++) {
          int first = picks.size();
          boolean sawNull = false;
          seen.start(length(slot));
          for (int place = start(slot), end = end(slot); place < end; place++) {
            if (values.nulls()[place] ? !sawNull : seen.add(values, place) < 0) {
              picks.add(place);
            }
            sawNull |= values.nulls()[place];
          }
          out.values()[slot] = picks.since(first);
        }
        out.borrow(picks.from(values));
        return out;
      }
    };
  }

  static Step toMap(Invocation call) {
    SeenValues seen = new SeenValues();
    return new ListStep(call) {
      @Override
      Vector compute(Vector out) {
        Vector keys = lists.elements().field(0);
        for (int slot = 0; slot < size; slot++) {
          if (hasNull(slot)) {
            out.setNull(slot);
            continue;
          }
          seen.start(length(slot));
          for (int place = start(slot), end = end(slot); place < end; place++) {
            if (keys.nulls()[place] || seen.add(keys, place) >= 0) {
              call.fail(rows[slot], EvaluationException.Reason.INVALID_ARGUMENT);
            }
          }
          out.values()[slot] = lists.values()[rows[slot]];
        }
        out.borrow(lists.elements());
        return out;
      }
    };
  }

  static Step toMapOfLast(Invocation call) {
    Picks picks = Picks.ofElements(call);
    SeenValues seen = new SeenValues();
    return new ListStep(call) {
      @Override
      Vector compute(Vector out) {
        picks.clear();
        for (int slot = 0; slot < size; slot++) {
          if (hasNull(slot)) {
            out.setNull(slot);
          } else {
            out.values()[slot] = lastOfEachKey(slot, lists.elements().field(0));
          }
        }
        out.borrow(picks.from(lists.elements()));
        return out;
      }

      private long lastOfEachKey(int slot, Vector keys) {
        int first = picks.size();
        seen.start(length(slot));
        for (int place = start(slot), end = end(slot); place < end; place++) {
          if (keys.nulls()[place]) {
            call.fail(rows[slot], EvaluationException.Reason.INVALID_ARGUMENT);
          }
          int earlier = seen.add(keys, place);
          if (earlier < 0) {
            picks.add(place);
          } else {
            picks.places()[first + earlier] = place;
          }
        }
        return picks.since(first);
      }
    };
  }
}
