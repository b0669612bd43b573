package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;

/** Sorts lists of scalars. Equal values, such as the two zeros, keep their order. */
final class ListSort extends ListStep {
  private static final int MAX_INSERTED = 12;

  private final int direction;

  /** Negative if nulls come first. */
  private final int placeOfNull;

  private final Picks picks;
  private int[] spare = {};

  ListSort(Invocation call) {
    super(call);
    direction = Logic.is(call.argument(1), 0, 1) ? 1 : -1;
    placeOfNull = Logic.is(call.argument(2), 0, 1) ? -1 : 1;
    picks = Picks.ofElements(call);
  }

  @Override
  Vector compute(Vector out) {
    picks.clear();
    for (int slot = 0; slot < size; slot++) {
      int first = picks.size();
      picks.addAll(lists.values()[rows[slot]]);
      sort(picks.places(), first, picks.size());
      out.values()[slot] = picks.since(first);
    }
    out.borrow(picks.from(lists.elements()));
    return out;
  }

  private void sort(int[] places, int from, int to) {
    if (to - from <= MAX_INSERTED) {
      for (int i = from + 1; i < to; i++) {
        int place = places[i];
        int at = i;
        for (; at > from && precedes(place, places[at - 1]); at--) {
          places[at] = places[at - 1];
        }
        places[at] = place;
      }
      return;
    }
    int middle = (from + to) >>> 1;
    sort(places, from, middle);
    sort(places, middle, to);
    int half = middle - from;
    if (spare.length < half) {
      spare = new int[half];
    }
    System.arraycopy(places, from, spare, 0, half);
    for (int left = 0, right = middle, at = from; left < half; at++) {
      places[at] =
          right < to && precedes(places[right], spare[left]) ? places[right++] : spare[left++];
    }
  }

  private boolean precedes(int place, int other) {
    Vector values = lists.elements();
    boolean[] nulls = values.nulls();
    return (nulls[place] || nulls[other])
        ? placeOfNull * Boolean.compare(nulls[place], nulls[other]) < 0
        : direction * Ordering.compare(values, place, values, other) < 0;
  }
}
