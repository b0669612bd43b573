package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.List;
import java.util.Map;

/** Turns bags into dictionaries, which are relations with a label, and joins frames with them. */
final class DictionaryLowering {
  /**
   * A cheap bag is lowered anew for each use, unless it has more sources than this: in a chain of
   * assignments the copies would multiply.
   */
  private static final int INLINE_SOURCES = 8;

  private final ExprLowering lowering;
  private final Route route;

  DictionaryLowering(ExprLowering lowering, Route route) {
    this.lowering = lowering;
    this.route = route;
  }

  /** The bag as a relation over its labels. The bags in its elements are not yet computed. */
  BagSource.Dictionary materialize(Value.Bag bag, Frame frame, RowTerm guard) {
    LabelDomain domain = new LabelDomain(lowering, frame, guard, bag);
    return domain.dictionary(domain.rows(bag));
  }

  /** The value with each costly bag in it materialized, at any depth, so that its uses share it. */
  Value settle(Value value, Frame frame, RowTerm guard) {
    return ValueFactory.mapBags(value, bag -> isCheap(bag) ? bag : settle(bag, frame, guard));
  }

  private Value settle(Value.Bag bag, Frame frame, RowTerm guard) {
    LabelDomain domain = new LabelDomain(lowering, frame, guard, bag);
    Rows rows = domain.rows(bag);
    Frame inner = Frame.of(rows);
    Value element =
        route == Route.STANDARD
            ? ValueFactory.mapBags(
                rows.element(), nested -> Nesting.asArray(lowering, nested, inner))
            : settle(rows.element(), inner, RowTerms.TRUE);
    return Value.Bag.of(
        bag.type(), domain.dictionary(new Rows(inner.plan(), element, rows.order())));
  }

  private static boolean isCheap(Value.Bag bag) {
    return bag.parts().stream()
        .allMatch(
            part ->
                !(part.source() instanceof BagSource.Closure closure)
                    || (Shapes.isCheap(closure.expr()) && bag.sources().size() <= INLINE_SOURCES));
  }

  /** Joins each row of the frame with the dictionary's rows for its label. */
  Rows join(BagSource.Dictionary dictionary, Frame frame) {
    Rows rows = dictionary.rows();
    List<Column> used = FlatPlans.concat(dictionary.label(), rows.columns());
    lowering.keys().of(rows.plan()).ifPresent(used::addAll);
    Map<Column, Column> copies = ValueFactory.copies(used);
    List<RowTerm> conditions =
        RowTerms.same(dictionary.key(), ValueFactory.lookUp(dictionary.label(), copies));
    Rows.Order order = rows.order();
    return new Rows(
        FlatPlans.join(frame.plan(), ValueFactory.renamed(rows.plan(), copies), conditions),
        rows.element().rename(copies),
        order == null ? null : order.map(term -> RowTerms.substitute(term, copies)));
  }
}
