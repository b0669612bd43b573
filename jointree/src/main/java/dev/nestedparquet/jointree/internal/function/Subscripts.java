package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;

/** Functions that need only a list's start and length. None of them looks at its other elements. */
final class Subscripts {
  private Subscripts() {}

  static Step size(Invocation call) {
    return count -> {
      long[] lists = call.argument(0).values();
      long[] sizes = call.startWithNulls(count).values();
      for (int i = 0; i < count; i++) {
        sizes[i] = Vector.length(lists[i]);
      }
    };
  }

  static Step get(Invocation call) {
    Picks picks = new Picks(call.result().fieldType());
    return count -> pick(call, 0, picks, count);
  }

  static Step elementAt(Invocation call) {
    Picks picks = new Picks(call.result().fieldType());
    return count -> pick(call, 1, picks, count);
  }

  static Step slice(Invocation call) {
    Vector lists = call.argument(0);
    return count -> {
      Vector out = call.startWithNulls(count);
      out.borrow(lists.elements());
      for (int i = 0; i < count; i++) {
        long position = call.argument(1).values()[i];
        long wanted = call.argument(2).values()[i];
        long list = lists.values()[i];
        long first = position < 0 ? Vector.length(list) + position : position - 1;
        if (position == 0 || wanted < 0) {
          call.fail(i, EvaluationException.Reason.INVALID_ARGUMENT);
        }
        long length =
            out.nulls()[i] || first < 0 ? 0 : Math.min(wanted, Vector.length(list) - first);
        out.values()[i] =
            length <= 0 ? 0 : Vector.reference(Vector.start(list) + (int) first, (int) length);
      }
    };
  }

  static Step field(Invocation call) {
    Vector lists = call.argument(0);
    int index = (int) call.argument(1).values()[0];
    return count -> {
      call.result().share(lists);
      call.result().borrow(lists.elements().field(index));
    };
  }

  /** Where subscripts count from 1, a negative one counts from the end, and 0 always fails. */
  private static void pick(Invocation call, int base, Picks picks, int count) {
    Vector lists = call.argument(0);
    Vector subscripts = call.argument(1);
    boolean isStrict = call.mode() == AnsiMode.ON;
    Vector out = call.start(count);
    picks.clear();
    for (int i = 0; i < count; i++) {
      int length = Vector.length(lists.values()[i]);
      int subscript = (int) subscripts.values()[i];
      int index = base == 1 && subscript < 0 ? length + subscript : subscript - base;
      boolean found = index >= 0 && index < length && !subscripts.nulls()[i];
      picks.add(found ? Vector.start(lists.values()[i]) + index : Picks.NULL);
      if (!found
          && (isStrict || (base == 1 && subscript == 0))
          && !lists.nulls()[i]
          && !subscripts.nulls()[i]) {
        if (base == 1 && subscript == Integer.MIN_VALUE && call.isEvaluated(i)) {
          // This one passes Spark's check of the bounds, and its code would read outside the list.
          throw new EvaluationException(
              EvaluationException.Reason.INVALID_ARGUMENT, out.fieldType(), "element_at");
        }
        call.fail(i, EvaluationException.Reason.INVALID_ARGUMENT);
      }
    }
    out.gatherOrNull(lists.elements(), picks.places(), count);
  }
}
