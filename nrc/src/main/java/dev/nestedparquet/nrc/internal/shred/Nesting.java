package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Plans;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import dev.nestedparquet.nrc.internal.flat.Term;
import dev.nestedparquet.nrc.internal.flat.Terms;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Moves between flat rows and arrays: unshredding, and the standard route's nest and unnest. */
final class Nesting {
  private Nesting() {}

  /** The value as one term, with an array for each bag. */
  static Term nest(Lowering lowering, Value value, Frame frame) {
    return Values.pack(value, bag -> collect(lowering, bag, frame).array());
  }

  /** The same bag, held in an array column of the frame. */
  static Value asArray(Lowering lowering, Value.Bag bag, Frame frame) {
    Source.Array nested = collect(lowering, bag, frame);
    Column column = frame.column("nested", nested.array());
    return Value.Bag.of(bag.type(), new Source.Array(column, nested.identity()));
  }

  private static Source.Array collect(Lowering lowering, Value.Bag bag, Frame frame) {
    Term empty = Terms.special(Term.Form.ARRAY, bag.type());
    if (bag.parts().isEmpty()) {
      return new Source.Array(empty, List.of());
    }
    Value.Part first = bag.parts().get(0);
    if (bag.parts().size() == 1
        && first.guard().equals(Terms.TRUE)
        && first.source() instanceof Source.Array array) {
      return array;
    }
    Scope scope = new Scope(lowering, frame, Terms.TRUE, bag);
    Rows rows = scope.rows(bag);
    Frame inner = Frame.of(rows);
    Term element = nest(lowering, rows.element(), inner);
    Reduction collect =
        bag.type().ordered()
            ? Reduction.of(Reduction.Kind.COLLECT, element, rows.requireOrder().position())
            : Reduction.of(Reduction.Kind.COLLECT, element);
    Column array = new Column("bag", bag.type());
    Plan groups =
        new Plan.Aggregate(inner.plan(), scope.label(), List.of(), Map.of(array, collect));
    frame.lookUp(scope.close(groups), scope.label(), scope.key());
    // A label without a group has a null here, which reads as an empty array.
    return new Source.Array(array, List.copyOf(scope.key()));
  }

  /** The elements of an array, each field in a column of its own. */
  static Rows unnest(Source.Array array, Frame frame) {
    Column position = new Column("position", Type.Primitive.INT);
    Column element = new Column("element", ((Type.Bag) array.array().type()).element());
    List<Term> identity = array.identity();
    Map<Column, Term> fields = new LinkedHashMap<>();
    Value value =
        spread(
            Values.unpack(
                element, identity == null ? null : Plans.concat(identity, List.of(position))),
            fields);
    UnaryOperator<Plan> unnest =
        side -> Plans.extend(new Plan.Unnest(side, array.array(), position, element), fields);
    Plan plan =
        array.array() instanceof Column column
            ? Frame.beside(frame.plan(), List.of(column), unnest)
            : unnest.apply(frame.plan());
    return new Rows(plan, value, Rows.Order.by(position));
  }

  /** The value over new columns, which are added to {@code fields}, in place of struct fields. */
  static Value spread(Value value, Map<Column, Term> fields) {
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

  private static String nameOf(Term term) {
    if (Terms.is(term, Term.Form.FIELD)
        && term.arguments().get(0).type() instanceof Type.Tuple tuple
        && term.arguments().get(1) instanceof Term.Literal literal
        && literal.value() instanceof Long index) {
      return tuple.fields().get(index.intValue()).name();
    }
    return "present";
  }
}
