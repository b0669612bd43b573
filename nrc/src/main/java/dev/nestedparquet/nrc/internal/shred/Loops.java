package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Plans;
import dev.nestedparquet.nrc.internal.flat.Slot;
import dev.nestedparquet.nrc.internal.flat.Term;
import dev.nestedparquet.nrc.internal.flat.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Lifts {@code repeat}: one loop over the tables of all labels' states. */
final class Loops {
  private final Lowering lowering;
  private final List<Loop> loops = new ArrayList<>();

  Loops(Lowering lowering) {
    this.lowering = lowering;
  }

  List<Loop> all() {
    return List.copyOf(loops);
  }

  /** The last state of the loop of each of the frame's rows. */
  Value lower(Source.Closure closure, Frame frame, Term guard) {
    Expr.Repeat repeat = (Expr.Repeat) closure.expr();
    Value captured = Value.Bag.of(Type.bag(repeat.type()), closure);
    Scope scope = new Scope(lowering, frame, guard, captured);
    Source inside = ((Value.Bag) scope.inside(captured)).parts().get(0).source();
    Map<Variable, Value> outer = ((Source.Closure) inside).environment();
    Frame labels = scope.frame();
    State state = new State(repeat.type(), scope.label(), labels.plan());

    List<Plan> starts =
        state.store(lowering.value(repeat.start(), outer, labels, Terms.TRUE), labels);
    List<Slot> current = starts.stream().map(start -> new Slot("state")).toList();
    List<Slot> results = starts.stream().map(start -> new Slot("final")).toList();
    Map<Variable, Value> inner =
        Lowering.bind(outer, repeat.state(), state.load(current, scope.label()));

    Loop.Test test = null;
    if (!repeat.condition().equals(Exprs.TRUE)) {
      Frame tested = state.frame(current.get(0));
      Term condition = lowering.term(repeat.condition(), inner, tested, Terms.TRUE);
      Column proceed = new Column("proceed", Type.Primitive.BOOL);
      List<Column> columns = state.firstColumns();
      Plan plan =
          Plans.project(
              tested.plan(),
              Plans.concat(columns, List.of(proceed)),
              Plans.concat(columns, List.of(Terms.isTrue(condition))));
      test = new Loop.Test(plan, proceed);
    }
    Frame stepped = state.frame(current.get(0));
    List<Plan> steps =
        state.store(lowering.value(repeat.step(), inner, stepped, Terms.TRUE), stepped);

    List<Loop.Table> tables = new ArrayList<>();
    for (int i = 0; i < starts.size(); i++) {
      tables.add(new Loop.Table(current.get(i), results.get(i), starts.get(i), steps.get(i)));
    }
    loops.add(new Loop(scope.label(), tables, test, repeat.limit()));
    frame.lookUp(state.first(results.get(0)), scope.label(), scope.key());
    return state.load(results, scope.key());
  }

  /** A value of the type with a new column for each scalar, each presence and each bag's array. */
  private static Value layOut(String name, Type type) {
    if (type instanceof Type.Tuple tuple) {
      return new Value.Tuple(
          tuple,
          new Column("present", Type.Primitive.BOOL),
          tuple.fields().stream().map(field -> layOut(field.name(), field.type())).toList());
    }
    return Values.unpack(new Column(name, type), null);
  }

  private static List<Term> scalars(Value value) {
    List<Term> scalars = new ArrayList<>();
    Values.mapScalars(
        value,
        "",
        (name, term) -> {
          scalars.add(term);
          return term;
        });
    return scalars;
  }

  private static List<Value.Bag> bags(Value value) {
    List<Value.Bag> bags = new ArrayList<>();
    Values.mapBags(
        value,
        bag -> {
          bags.add(bag);
          return bag;
        });
    return bags;
  }

  /** The tables of a state. Bags within the elements of its bags are kept as arrays. */
  private final class State {
    private final List<Column> label;
    private final List<Column> captured;
    private final Value layout;
    private final List<Value> elements = new ArrayList<>();
    private final Column position = new Column("position", Type.Primitive.INT);

    /** Whether the first table is always one row without columns. */
    private final boolean trivial;

    State(Type type, List<Column> label, Plan domain) {
      this.label = label;
      captured = domain.columns();
      layout = layOut("state", type);
      bags(layout).forEach(bag -> elements.add(layOut("value", bag.type().element())));
      trivial = domain instanceof Plan.Unit && type instanceof Type.Bag;
    }

    List<Column> firstColumns() {
      return Plans.concat(captured, Terms.columns(scalars(layout)));
    }

    Plan first(Slot slot) {
      return new Plan.Kept(slot, firstColumns(), label);
    }

    Frame frame(Slot slot) {
      return trivial ? Frame.top() : Frame.ofLabels(first(slot), label);
    }

    /** The state in these slots, for rows that have the first table's scalars and this key. */
    Value load(List<Slot> slots, List<Column> key) {
      AtomicInteger index = new AtomicInteger();
      return Values.mapBags(
          layout,
          bag -> {
            int i = index.getAndIncrement();
            Plan table = new Plan.Kept(slots.get(i + 1), columns(i, bag.type()), null);
            Rows.Order order = bag.type().ordered() ? Rows.Order.by(position) : null;
            Rows rows = new Rows(table, elements.get(i), order);
            return Value.Bag.of(bag.type(), new Source.Dictionary(rows, label, List.copyOf(key)));
          });
    }

    /** The plans of the tables that hold this value for each row of the frame. */
    List<Plan> store(Value value, Frame frame) {
      List<Plan> tables = new ArrayList<>();
      tables.add(
          Plans.project(frame.plan(), firstColumns(), Plans.concat(captured, scalars(value))));
      for (Value.Bag bag : bags(value)) {
        Scope scope = new Scope(lowering, frame, Terms.TRUE, bag, label);
        Rows rows = scope.rows(bag);
        Frame inner = Frame.of(rows);
        List<Term> terms = new ArrayList<>();
        label.forEach(column -> terms.add(Values.term(scope.inside(new Value.Scalar(column)))));
        if (bag.type().ordered()) {
          terms.add(rows.requireOrder().position());
        }
        terms.addAll(scalars(rows.element()));
        bags(rows.element()).forEach(nested -> terms.add(Nesting.nest(lowering, nested, inner)));
        List<Column> columns = columns(tables.size() - 1, bag.type());
        tables.add(scope.close(Plans.project(inner.plan(), columns, terms)));
      }
      return tables;
    }

    private List<Column> columns(int bag, Type.Bag type) {
      List<Column> columns = Plans.concat(label, type.ordered() ? List.of(position) : List.of());
      columns.addAll(Terms.columns(scalars(elements.get(bag))));
      bags(elements.get(bag)).forEach(nested -> columns.addAll(nested.columns()));
      return columns;
    }
  }
}
