package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Keys;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Lowers core expressions to plans, on both routes. {@link #value} gives an expression's value for
 * each row of a frame, but only records how its bags are made; {@link #rows} computes a bag.
 */
final class ExprLowering {
  /** A term larger than this gets a column, so that naming and reusing it cannot blow it up. */
  private static final int INLINE_TERM_SIZE = 24;

  /**
   * A longer range is a relation of its own, which an equality can join; a shorter one is made for
   * each row.
   */
  private static final long LONG_RANGE = 1000;

  private final Keys keys = new Keys();
  private final Set<Column> pinned = new HashSet<>();
  private final Inputs inputs;
  private final DictionaryLowering dictionaries;
  private final AggregateLowering aggregates = new AggregateLowering(this);
  private final CallLowering calls = new CallLowering(this);
  private final ListLowering lists = new ListLowering(this, aggregates);
  private final Loops loops = new Loops(this);

  ExprLowering(Map<String, InputLayout> layouts, Route route) {
    inputs = new Inputs(layouts);
    dictionaries = new DictionaryLowering(this, route);
  }

  Keys keys() {
    return keys;
  }

  DictionaryLowering dictionaries() {
    return dictionaries;
  }

  List<Loop> loops() {
    return loops.all();
  }

  /** The expression's value. It is read, and may fail, only in rows where the guard is true. */
  Value value(Expr expr, Map<Variable, Value> environment, Frame frame, RowTerm guard) {
    if (expr instanceof Expr.Ref ref) {
      return Objects.requireNonNull(environment.get(ref.variable()), ref.variable().name());
    } else if (expr instanceof Expr.Field field) {
      Value tuple = value(field.tuple(), environment, frame, guard);
      return ((Value.Tuple) tuple).fields().get(field.index());
    } else if (expr instanceof Expr.Empty) {
      return ValueFactory.absent(expr.type());
    } else if (expr.type() instanceof Type.Bag && !Shapes.isArray(expr)) {
      return Value.Bag.of(expr.type(), Captures.closure(expr, environment));
    } else if (expr instanceof Expr.Literal literal) {
      return literal.value() == null
          ? ValueFactory.absent(literal.type())
          : new Value.Scalar(new RowTerm.Literal(literal.value(), literal.type()));
    } else if (expr instanceof Expr.MakeTuple tuple) {
      List<Value> fields = new ArrayList<>();
      tuple.values().forEach(field -> fields.add(value(field, environment, frame, guard)));
      return new Value.Tuple(tuple.type(), RowTerms.TRUE, fields);
    } else if (expr instanceof Expr.If choice) {
      RowTerm condition = term(choice.condition(), environment, frame, guard);
      RowTerm taken = RowTerms.isTrue(shortened("condition", condition, frame, guard));
      return ValueFactory.choose(
          taken,
          value(choice.then(), environment, frame, RowTerms.and(guard, taken)),
          value(choice.otherwise(), environment, frame, RowTerms.and(guard, RowTerms.not(taken))));
    } else if (expr instanceof Expr.Let let) {
      return value(
          let.body(), define(let.variable(), let.value(), environment, frame, guard), frame, guard);
    } else if (expr instanceof Expr.Aggregate aggregate) {
      return aggregates.reduce(
          aggregate.aggregator(), bag(aggregate.bag(), environment, frame, guard), frame, guard);
    } else if (expr instanceof Expr.Get
        || expr instanceof Expr.Element
        || expr instanceof Expr.Repeat) {
      return subquery(expr, environment, frame, guard);
    }
    return calls.lower(expr, environment, frame, guard);
  }

  RowTerm term(Expr scalar, Map<Variable, Value> environment, Frame frame, RowTerm guard) {
    return ValueFactory.term(value(scalar, environment, frame, guard));
  }

  Value.Bag bag(Expr bag, Map<Variable, Value> environment, Frame frame, RowTerm guard) {
    return (Value.Bag) value(bag, environment, frame, guard);
  }

  /** Binds a variable, with its costly parts computed once, since it may be read many times. */
  Map<Variable, Value> define(
      Variable variable, Expr expr, Map<Variable, Value> environment, Frame frame, RowTerm guard) {
    Value value = dictionaries.settle(value(expr, environment, frame, guard), frame, guard);
    return bind(environment, variable, shortened(variable.name(), value, frame, guard));
  }

  static Map<Variable, Value> bind(
      Map<Variable, Value> environment, Variable variable, Value value) {
    Map<Variable, Value> bound = new LinkedHashMap<>(environment);
    bound.put(variable, value);
    return bound;
  }

  private Value subquery(Expr expr, Map<Variable, Value> environment, Frame frame, RowTerm guard) {
    if (expr instanceof Expr.Element element) {
      return lists.element(element, environment, frame, guard);
    }
    return expr instanceof Expr.Get get
        ? aggregates.only(bag(get.bag(), environment, frame, guard), frame, guard)
        : loops.lower(Captures.closure(expr, environment), frame, guard);
  }

  private static Value shortened(String name, Value value, Frame frame, RowTerm guard) {
    return ValueFactory.mapScalars(
        value, name, (field, term) -> shortened(field, term, frame, guard));
  }

  static RowTerm shortened(String name, RowTerm term, Frame frame, RowTerm guard) {
    return RowTerms.size(term) <= INLINE_TERM_SIZE ? term : frame.column(name, term, guard);
  }

  /** The elements of the bag for each row of the frame, which is left as it is. */
  Rows rows(Value.Bag bag, Frame frame) {
    List<Rows> parts = new ArrayList<>();
    for (Value.Part part : bag.parts()) {
      if (!part.guard().equals(RowTerms.FALSE)) {
        parts.add(rows(part.source(), frame.where(part.guard())));
      }
    }
    return Unions.of(parts, bag.type(), frame);
  }

  private Rows rows(BagSource source, Frame frame) {
    if (source instanceof BagSource.Dictionary dictionary) {
      return dictionaries.join(dictionary, frame);
    } else if (source instanceof BagSource.Node node) {
      return inputs.rows(node, frame);
    } else if (source instanceof BagSource.Array array) {
      return Nesting.unnest(array, frame);
    }
    BagSource.Closure closure = (BagSource.Closure) source;
    Value.Bag bag = Value.Bag.of(closure.expr().type(), closure);
    if (needsOwnDomain(closure.expr(), bag.columns(), frame)) {
      return dictionaries.join(dictionaries.materialize(bag, frame, RowTerms.TRUE), frame);
    }
    return rows(closure.expr(), closure.environment(), frame.copy());
  }

  /**
   * Whether a bag should be computed once per label and joined to the frame: it works on whole
   * groups, or it is real work that does not depend on the frame.
   */
  private static boolean needsOwnDomain(Expr expr, Set<Column> captured, Frame frame) {
    if (frame.label().filter(captured::containsAll).isPresent()) {
      return false;
    }
    return expr instanceof Expr.GroupBy
        || expr instanceof Expr.Sort
        || (captured.isEmpty() && !Shapes.isComprehension(expr));
  }

  /** The elements of a bag expression. May add columns to the frame. */
  Rows generate(Expr bag, Map<Variable, Value> environment, Frame frame) {
    return rows(bag(bag, environment, frame, RowTerms.TRUE), frame);
  }

  private Rows rows(Expr expr, Map<Variable, Value> environment, Frame frame) {
    if (expr instanceof Expr.For loop) {
      Rows source = generate(loop.source(), environment, frame);
      Frame inner = Frame.of(source);
      Value element = shortened(loop.variable().name(), source.element(), inner, RowTerms.TRUE);
      Map<Variable, Value> bound = bind(environment, loop.variable(), element);
      Variable position = loop.position();
      if (position != null) {
        bound.put(position, new Value.Scalar(source.requireOrder().position()));
      }
      return body(loop.body(), bound, inner).unordered();
    } else if (expr instanceof Expr.If choice) {
      return branches(choice, environment, frame);
    } else if (expr instanceof Expr.Let let) {
      return body(
          let.body(),
          define(let.variable(), let.value(), environment, frame, RowTerms.TRUE),
          frame);
    } else if (expr instanceof Expr.Singleton singleton) {
      Value element = value(singleton.element(), environment, frame, RowTerms.TRUE);
      return new Rows(frame.plan(), element, null);
    } else if (expr instanceof Expr.Union union) {
      return union(union, environment, frame);
    } else if (expr instanceof Expr.MakeList list) {
      return lists.rows(list, environment, frame);
    } else if (expr instanceof Expr.Take take) {
      return lists.take(take, environment, frame);
    } else if (expr instanceof Expr.Range range) {
      RowTerm count = term(range.count(), environment, frame, RowTerms.TRUE);
      Column index = new Column("index", Type.Primitive.INT);
      boolean isLong =
          count instanceof RowTerm.Literal literal
              && literal.value() instanceof Long length
              && length > LONG_RANGE;
      Plan plan =
          isLong
              ? FlatPlans.join(
                  frame.plan(), new Plan.Range(FlatPlans.UNIT, count, index), List.of())
              : new Plan.Range(frame.plan(), count, index);
      return new Rows(plan, new Value.Scalar(index), Rows.Order.by(index));
    } else if (expr instanceof Expr.Small small) {
      Value.Bag bag = bag(small.bag(), environment, frame, RowTerms.TRUE);
      BagSource.Dictionary hinted = dictionaries.materialize(bag, frame, RowTerms.TRUE);
      return dictionaries.join(hinted.over(new Plan.Small(hinted.rows().plan())), frame);
    } else if (expr instanceof Expr.Input input) {
      return inputs.rows(input, frame);
    } else if (expr instanceof Expr.GroupBy groupBy) {
      return aggregates.group(groupBy, environment, frame);
    } else if (expr instanceof Expr.Sort sort) {
      return aggregates.sort(sort, environment, frame);
    }
    return rows((Value.Bag) subquery(expr, environment, frame, RowTerms.TRUE), frame);
  }

  /** The rest of a comprehension, which goes on in the same frame. */
  private Rows body(Expr bag, Map<Variable, Value> environment, Frame frame) {
    boolean goesOn =
        bag instanceof Expr.Singleton
            || bag instanceof Expr.If
            || bag instanceof Expr.Let
            || bag instanceof Expr.For;
    return goesOn ? rows(bag, environment, frame) : generate(bag, environment, frame);
  }

  private Rows branches(Expr.If choice, Map<Variable, Value> environment, Frame frame) {
    if (choice.otherwise() instanceof Expr.Empty) {
      Frame kept = frame;
      for (Expr condition : Shapes.conjuncts(choice.condition())) {
        RowTerm term = term(condition, environment, kept, RowTerms.TRUE);
        kept = kept.where(term);
      }
      return body(choice.then(), environment, kept);
    }
    RowTerm taken = RowTerms.isTrue(term(choice.condition(), environment, frame, RowTerms.TRUE));
    Rows then = body(choice.then(), environment, frame.where(taken));
    Rows otherwise = body(choice.otherwise(), environment, frame.where(RowTerms.not(taken)));
    return Unions.of(List.of(then, otherwise), (Type.Bag) choice.type(), frame);
  }

  private Rows union(Expr.Union union, Map<Variable, Value> environment, Frame frame) {
    if (!union.elementType().holdsBag()
        && union.parts().stream().allMatch(Expr.Singleton.class::isInstance)) {
      List<RowTerm> elements = new ArrayList<>();
      for (Expr part : union.parts()) {
        Value element = value(((Expr.Singleton) part).element(), environment, frame, RowTerms.TRUE);
        elements.add(Nesting.nest(this, element, frame));
      }
      RowTerm array = new RowTerm.Special(RowTerm.Form.ARRAY, elements, union.type());
      return Nesting.unnest(new BagSource.Array(array, null), frame).unordered();
    }
    List<Rows> parts = new ArrayList<>();
    union.parts().forEach(part -> parts.add(generate(part, environment, frame.copy())));
    return Unions.of(parts, union.type(), frame);
  }

  /**
   * Pins the aggregates that these label columns come from, if their rounding depends on the order
   * of rows. Computed twice, one may differ in its last digit, and the label would not match.
   */
  void pinOrigins(Plan plan, List<Column> label) {
    Set<Column> traced = new HashSet<>(label);
    traced.removeIf(column -> column.type() != Type.Primitive.REAL);
    List<Plan> operators = traced.isEmpty() ? List.of() : FlatPlans.operators(List.of(plan));
    for (int i = operators.size() - 1; i >= 0; i--) {
      Plan operator = operators.get(i);
      Map<Column, List<RowTerm>> definitions = new HashMap<>();
      operator.values().forEach((column, term) -> definitions.put(column, List.of(term)));
      if (operator instanceof Plan.Unnest unnest) {
        definitions.put(unnest.element(), unnest.terms());
      } else if (operator instanceof Plan.Aggregate aggregate) {
        for (Map.Entry<Column, Reduction> entry : aggregate.reductions().entrySet()) {
          if (!entry.getValue().isInexact(entry.getKey().type())) {
            definitions.put(entry.getKey(), entry.getValue().arguments());
          } else if (traced.contains(entry.getKey())) {
            pinned.add(entry.getKey());
          }
        }
      }
      definitions.keySet().retainAll(traced);
      definitions.values().forEach(terms -> traced.addAll(RowTerms.columns(terms)));
    }
  }

  /** Whether the operator must be computed exactly once. */
  boolean isPinned(Plan plan) {
    return plan instanceof Plan.Aggregate aggregate
        && !Collections.disjoint(aggregate.reductions().keySet(), pinned);
  }
}
