package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Lowers what works on the positions of an ordered bag. */
final class ListLowering {
  private final ExprLowering lowering;
  private final AggregateLowering aggregates;

  ListLowering(ExprLowering lowering, AggregateLowering aggregates) {
    this.lowering = lowering;
    this.aggregates = aggregates;
  }

  /** An array is indexed within its row. Any other list is searched for the position. */
  Value element(
      Expr.Element element, Map<Variable, Value> environment, Frame frame, RowTerm guard) {
    Value.Bag list = lowering.bag(element.list(), environment, frame, guard);
    RowTerm index = lowering.term(element.index(), environment, frame, guard);
    BagSource.Array array = Nesting.arrayOf(list);
    if (array != null && !element.type().holdsBag()) {
      RowTerm found = RowTerms.special(RowTerm.Form.ELEMENT, element.type(), array.array(), index);
      return Nesting.detach(found, frame, guard);
    }
    Variable source = new Variable("list", list.type());
    Variable wanted = new Variable("index", Type.Primitive.INT);
    Variable value = new Variable("x", element.type());
    Variable position = new Variable("i", Type.Primitive.INT);
    Expr isWanted = Exprs.test(Builtin.EQUAL, position.ref(), wanted.ref());
    Expr search =
        new Expr.For(
            value, position, source.ref(), Exprs.when(isWanted, new Expr.Singleton(value.ref())));
    Map<Variable, Value> both = Map.of(source, list, wanted, new Value.Scalar(index));
    return aggregates.only(lowering.bag(search, both, frame, guard), frame, guard);
  }

  /** The rows of a list whose elements hold bags: a union in which each part has its position. */
  Rows rows(Expr.MakeList list, Map<Variable, Value> environment, Frame frame) {
    List<Rows> parts = new ArrayList<>();
    for (Expr element : list.elements()) {
      Frame own = frame.copy();
      Value value = lowering.value(element, environment, own, RowTerms.TRUE);
      parts.add(new Rows(own.plan(), value, Rows.Order.by(RowTerms.integer(parts.size()))));
    }
    return Unions.of(parts, list.type(), frame);
  }

  /** The rows that are kept still have their positions, so no second ranking is needed. */
  Rows take(Expr.Take take, Map<Variable, Value> environment, Frame frame) {
    RowTerm count = lowering.term(take.count(), environment, frame, RowTerms.TRUE);
    Rows rows = lowering.generate(take.list(), environment, frame);
    RowTerm kept = RowTerms.test(Builtin.LESS, rows.requireOrder().position(), count);
    return rows.over(Frame.of(rows).where(kept).plan());
  }
}
