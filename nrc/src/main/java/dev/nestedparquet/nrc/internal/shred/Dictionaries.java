package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plans;
import dev.nestedparquet.nrc.internal.flat.Term;
import dev.nestedparquet.nrc.internal.flat.Terms;
import java.util.List;
import java.util.Map;

/** Materializes symbolic dictionaries, and looks labels up in materialized ones. */
final class Dictionaries {
  /** Past this many closures, even a cheap bag is materialized, so that chains stay linear. */
  private static final int INLINE_SOURCES = 8;

  private final Lowering lowering;
  private final Route route;

  Dictionaries(Lowering lowering, Route route) {
    this.lowering = lowering;
    this.route = route;
  }

  /** The bag as a relation over its labels. The bags in its elements stay symbolic. */
  Source.Dictionary materialize(Value.Bag bag, Frame frame, Term guard) {
    Scope scope = new Scope(lowering, frame, guard, bag);
    return scope.dictionary(scope.rows(bag));
  }

  /** The value with each costly bag in it materialized, at any depth, so that its uses share it. */
  Value settle(Value value, Frame frame, Term guard) {
    return Values.mapBags(value, bag -> isCheap(bag) ? bag : settle(bag, frame, guard));
  }

  private Value settle(Value.Bag bag, Frame frame, Term guard) {
    Scope scope = new Scope(lowering, frame, guard, bag);
    Rows rows = scope.rows(bag);
    Frame inner = Frame.of(rows);
    Value element =
        route == Route.STANDARD
            ? Values.mapBags(rows.element(), nested -> Nesting.asArray(lowering, nested, inner))
            : settle(rows.element(), inner, Terms.TRUE);
    return Value.Bag.of(
        bag.type(), scope.dictionary(new Rows(inner.plan(), element, rows.order())));
  }

  private static boolean isCheap(Value.Bag bag) {
    return bag.parts().stream()
        .allMatch(
            part ->
                !(part.source() instanceof Source.Closure closure)
                    || (Shapes.isCheap(closure.expr()) && bag.sources().size() <= INLINE_SOURCES));
  }

  /** Joins each row of the frame with the dictionary's rows for its label. */
  Rows join(Source.Dictionary dictionary, Frame frame) {
    Rows rows = dictionary.rows();
    List<Column> used = Plans.concat(dictionary.label(), rows.columns());
    lowering.keys().of(rows.plan()).ifPresent(used::addAll);
    Map<Column, Column> copies = Values.copies(used);
    List<Term> conditions = Terms.same(dictionary.key(), Values.lookUp(dictionary.label(), copies));
    Rows.Order order = rows.order();
    return new Rows(
        Plans.join(frame.plan(), Values.renamed(rows.plan(), copies), conditions),
        rows.element().rename(copies),
        order == null ? null : order.map(term -> Terms.substitute(term, copies)));
  }
}
