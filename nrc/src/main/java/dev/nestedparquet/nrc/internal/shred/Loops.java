package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Lowers a {@code repeat} to one {@link Loop}, however many outer rows it occurs in. */
final class Loops {
  private final ExprLowering lowering;
  private final List<Loop> loops = new ArrayList<>();

  Loops(ExprLowering lowering) {
    this.lowering = lowering;
  }

  List<Loop> all() {
    return List.copyOf(loops);
  }

  /** The last state of the loop of each of the frame's rows. */
  Value lower(BagSource.Closure closure, Frame frame, RowTerm guard) {
    Expr.Repeat repeat = (Expr.Repeat) closure.expr();
    Value captured = Value.Bag.of(Type.bag(repeat.type()), closure);
    LabelDomain domain = new LabelDomain(lowering, frame, guard, captured);
    BagSource inside = ((Value.Bag) domain.inside(captured)).parts().get(0).source();
    Map<Variable, Value> outer = ((BagSource.Closure) inside).environment();
    Frame labels = domain.frame();
    State state = new State(repeat.type(), domain.label(), labels.plan());

    List<Plan> starts =
        state.store(lowering.value(repeat.start(), outer, labels, RowTerms.TRUE), labels);
    List<TempTable> current = starts.stream().map(start -> new TempTable("state")).toList();
    List<TempTable> results = starts.stream().map(start -> new TempTable("final")).toList();
    Map<Variable, Value> inner =
        ExprLowering.bind(outer, repeat.state(), state.load(current, domain.label()));

    Loop.Test test = null;
    if (!repeat.condition().equals(Exprs.TRUE)) {
      Frame tested = state.frame(current.get(0));
      RowTerm condition = lowering.term(repeat.condition(), inner, tested, RowTerms.TRUE);
      Column proceed = new Column("proceed", Type.Primitive.BOOL);
      List<Column> columns = state.firstColumns();
      Plan plan =
          FlatPlans.project(
              tested.plan(),
              FlatPlans.concat(columns, List.of(proceed)),
              FlatPlans.concat(columns, List.of(RowTerms.isTrue(condition))));
      test = new Loop.Test(plan, proceed);
    }
    Frame stepped = state.frame(current.get(0));
    List<Plan> steps =
        state.store(lowering.value(repeat.step(), inner, stepped, RowTerms.TRUE), stepped);

    List<Loop.Table> tables = new ArrayList<>();
    for (int i = 0; i < starts.size(); i++) {
      tables.add(new Loop.Table(current.get(i), results.get(i), starts.get(i), steps.get(i)));
    }
    loops.add(new Loop(domain.label(), tables, test, repeat.limit()));
    frame.lookUp(state.first(results.get(0)), domain.label(), domain.key());
    return state.load(results, domain.key());
  }

  /** A value of the type with a new column for each scalar, each presence and each bag's array. */
  private static Value layOut(String name, Type type) {
    if (type instanceof Type.Tuple tuple) {
      return new Value.Tuple(
          tuple,
          new Column("present", Type.Primitive.BOOL),
          tuple.fields().stream().map(field -> layOut(field.name(), field.type())).toList());
    }
    return ValueFactory.unpack(new Column(name, type), null);
  }

  private static List<RowTerm> scalars(Value value) {
    List<RowTerm> scalars = new ArrayList<>();
    ValueFactory.mapScalars(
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
    ValueFactory.mapBags(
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
      return FlatPlans.concat(captured, RowTerms.columns(scalars(layout)));
    }

    Plan first(TempTable temp) {
      return new Plan.Kept(temp, firstColumns(), label);
    }

    Frame frame(TempTable temp) {
      return trivial ? Frame.top() : Frame.ofLabels(first(temp), label);
    }

    /** Reads the state from these tables, in rows with this key and the first table's scalars. */
    Value load(List<TempTable> temps, List<Column> key) {
      AtomicInteger index = new AtomicInteger();
      return ValueFactory.mapBags(
          layout,
          bag -> {
            int i = index.getAndIncrement();
            Plan table = new Plan.Kept(temps.get(i + 1), columns(i, bag.type()), null);
            Rows.Order order = bag.type().ordered() ? Rows.Order.by(position) : null;
            Rows rows = new Rows(table, elements.get(i), order);
            return Value.Bag.of(
                bag.type(), new BagSource.Dictionary(rows, label, List.copyOf(key)));
          });
    }

    /** The plans of the tables that hold this value for each row of the frame. */
    List<Plan> store(Value value, Frame frame) {
      List<Plan> tables = new ArrayList<>();
      tables.add(
          FlatPlans.project(
              frame.plan(), firstColumns(), FlatPlans.concat(captured, scalars(value))));
      for (Value.Bag bag : bags(value)) {
        LabelDomain domain = new LabelDomain(lowering, frame, RowTerms.TRUE, bag, label);
        Rows rows = domain.rows(bag);
        Frame inner = Frame.of(rows);
        List<RowTerm> terms = new ArrayList<>();
        label.forEach(
            column -> terms.add(ValueFactory.term(domain.inside(new Value.Scalar(column)))));
        if (bag.type().ordered()) {
          terms.add(rows.requireOrder().position());
        }
        terms.addAll(scalars(rows.element()));
        bags(rows.element()).forEach(nested -> terms.add(Nesting.nest(lowering, nested, inner)));
        List<Column> columns = columns(tables.size() - 1, bag.type());
        tables.add(domain.close(FlatPlans.project(inner.plan(), columns, terms)));
      }
      return tables;
    }

    private List<Column> columns(int bag, Type.Bag type) {
      List<Column> columns =
          FlatPlans.concat(label, type.ordered() ? List.of(position) : List.of());
      columns.addAll(RowTerms.columns(scalars(elements.get(bag))));
      bags(elements.get(bag)).forEach(nested -> columns.addAll(nested.columns()));
      return columns;
    }
  }
}
