package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Moves between flat rows and arrays: unshredding, and the standard route's nest and unnest. */
final class Nesting {
  private Nesting() {}

  /** The value as one term, with an array for each bag. */
  static RowTerm nest(ExprLowering lowering, Value value, Frame frame) {
    return nest(lowering, value, frame, RowTerms.TRUE);
  }

  /** As above, for a value that is read, and may fail, only in rows where the guard is true. */
  static RowTerm nest(ExprLowering lowering, Value value, Frame frame, RowTerm guard) {
    return ValueFactory.pack(value, bag -> collect(lowering, bag, frame, guard).array());
  }

  /** The array that holds the bag in every row, if there is one. */
  static BagSource.@Nullable Array arrayOf(Value.Bag bag) {
    return bag.parts().size() == 1
            && bag.parts().get(0).guard().equals(RowTerms.TRUE)
            && bag.parts().get(0).source() instanceof BagSource.Array array
        ? array
        : null;
  }

  /**
   * The value in a term. Its parts get columns of their own if they read an array's column, so that
   * a bag which captures one does not have that whole array in its label.
   */
  static Value detach(RowTerm term, Frame frame, RowTerm guard) {
    Value value = ValueFactory.unpack(term, null);
    return RowTerms.columns(term).stream().allMatch(column -> column.type().isScalar())
        ? value
        : value.map(part -> part.arguments().isEmpty() ? part : frame.column("value", part, guard));
  }

  /** The same bag, held in an array column of the frame. */
  static Value asArray(ExprLowering lowering, Value.Bag bag, Frame frame) {
    BagSource.Array nested = collect(lowering, bag, frame, RowTerms.TRUE);
    Column column = frame.column("nested", nested.array());
    return Value.Bag.of(bag.type(), new BagSource.Array(column, nested.identity()));
  }

  private static BagSource.Array collect(
      ExprLowering lowering, Value.Bag bag, Frame frame, RowTerm guard) {
    RowTerm empty = RowTerms.special(RowTerm.Form.ARRAY, bag.type());
    if (bag.parts().isEmpty()) {
      return new BagSource.Array(empty, List.of());
    }
    BagSource.Array held = arrayOf(bag);
    if (held != null) {
      return held;
    }
    LabelDomain domain = new LabelDomain(lowering, frame, guard, bag);
    Rows rows = domain.rows(bag);
    Frame inner = Frame.of(rows);
    RowTerm element = nest(lowering, rows.element(), inner);
    Reduction collect =
        bag.type().ordered()
            ? Reduction.of(Reduction.Kind.COLLECT, element, rows.requireOrder().position())
            : Reduction.of(Reduction.Kind.COLLECT, element);
    Column array = new Column("bag", bag.type());
    Plan groups =
        new Plan.Aggregate(inner.plan(), domain.label(), List.of(), Map.of(array, collect));
    frame.lookUp(domain.close(groups), domain.label(), domain.key());
    // A label without a group has a null here, which reads as an empty array.
    return new BagSource.Array(array, List.copyOf(domain.key()));
  }

  /** The elements of an array, each field in a column of its own. */
  static Rows unnest(BagSource.Array array, Frame frame) {
    Column position = new Column("position", Type.Primitive.INT);
    Column element = new Column("element", ((Type.Bag) array.array().type()).element());
    List<RowTerm> identity = array.identity();
    Map<Column, RowTerm> fields = new LinkedHashMap<>();
    Value value =
        spread(
            ValueFactory.unpack(
                element, identity == null ? null : FlatPlans.concat(identity, List.of(position))),
            fields);
    UnaryOperator<Plan> unnest =
        side -> FlatPlans.extend(new Plan.Unnest(side, array.array(), position, element), fields);
    Plan plan =
        array.array() instanceof Column column
            ? Frame.beside(frame.plan(), List.of(column), unnest)
            : unnest.apply(frame.plan());
    return new Rows(plan, value, Rows.Order.by(position));
  }

  /** The value over new columns, which are added to {@code fields}, in place of struct fields. */
  static Value spread(Value value, Map<Column, RowTerm> fields) {
    return value.map(
        term -> {
          if (term.arguments().isEmpty()) {
            return term;
          }
          Column column = new Column(nameOf(term), term.type());
          fields.put(column, term);
          return column;
        });
  }

  private static String nameOf(RowTerm term) {
    if (RowTerms.is(term, RowTerm.Form.FIELD)
        && term.arguments().get(0).type() instanceof Type.Tuple tuple
        && term.arguments().get(1) instanceof RowTerm.Literal literal
        && literal.value() instanceof Long index) {
      return tuple.fields().get(index.intValue()).name();
    }
    return "present";
  }
}
