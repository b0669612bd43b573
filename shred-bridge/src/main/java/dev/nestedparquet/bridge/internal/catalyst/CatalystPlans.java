package dev.nestedparquet.bridge.internal.catalyst;

import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.integer;
import static dev.nestedparquet.spark.internal.Catalyst.alias;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.CatalystApi;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Ascending$;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Descending$;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Explode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Generator;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.Least;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.PosExplode;
import org.apache.spark.sql.catalyst.expressions.RowNumber;
import org.apache.spark.sql.catalyst.expressions.Sequence;
import org.apache.spark.sql.catalyst.expressions.SortDirection;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.SparkPartitionID;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.catalyst.expressions.WindowExpression;
import org.apache.spark.sql.catalyst.expressions.WindowSpecDefinition;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.plans.JoinType;
import org.apache.spark.sql.catalyst.plans.logical.BROADCAST$;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.Limit;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.ResolvedHint;
import org.apache.spark.sql.catalyst.plans.logical.Union;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import scala.Option;

/** Translates a flat plan to Spark's own operators, so that any session can run the result. */
public final class CatalystPlans {
  /** A range is made in blocks of this many ints, so that no array holds all of it. */
  private static final long RANGE_BLOCK = 4096;

  private final Sessions sessions;
  private final Function<Plan, Translated> leaves;

  /** The function {@code leaves} must give new attributes each time that it reads a leaf. */
  public CatalystPlans(Sessions sessions, Function<Plan, Translated> leaves) {
    this.sessions = sessions;
    this.leaves = leaves;
  }

  /**
   * A plan with exactly the flat plan's columns, in order. They keep their names if no two share
   * one.
   */
  public LogicalPlan translate(Plan plan) {
    boolean distinct =
        plan.columns().stream().map(Column::name).distinct().count() == plan.columns().size();
    Function<Column, String> names = distinct ? Column::name : CatalystPlans::uniqueName;
    return sessions.withLanguageRules(() -> exactly(visit(plan), plan.columns(), names));
  }

  /**
   * A name that no other column has. Spark removes an alias that keeps its child's name, which can
   * leave a union with one attribute twice, and then fails.
   */
  private static String uniqueName(Column column) {
    return column.name() + "_" + NamedExpression.newExprId().id();
  }

  private LogicalPlan exactly(
      Translated input, List<Column> columns, Function<Column, String> names) {
    List<NamedExpression> values = new ArrayList<>();
    columns.forEach(column -> values.add(alias(terms(input).of(column), names.apply(column))));
    return new Project(seq(values), input.plan());
  }

  private CatalystTerms terms(Translated input) {
    return new CatalystTerms(input.columns(), sessions);
  }

  private Translated visit(Plan plan) {
    if (plan instanceof Plan.Unit) {
      return new Translated(CatalystApi.local(List.of(), List.of(InternalRow.empty())), Map.of());
    } else if (plan instanceof Plan.Union union) {
      return union(union);
    } else if (plan instanceof Plan.Binary) {
      return join(plan);
    } else if (plan instanceof Plan.Unary unary) {
      return unary(unary, visit(unary.input()));
    }
    Translated leaf = leaves.apply(plan);
    Map<Column, Expression> values = new LinkedHashMap<>();
    for (Column column : plan.columns()) {
      Attribute attribute = leaf.attribute(column);
      values.put(
          column,
          column.type().isScalar() ? Conformance.conform(attribute, column.type()) : attribute);
    }
    return project(leaf, values);
  }

  private Translated unary(Plan.Unary plan, Translated input) {
    CatalystTerms terms = terms(input);
    if (plan instanceof Plan.Filter filter) {
      return filter(filter, input);
    } else if (plan instanceof Plan.Project project) {
      return project(input, values(Map.of(), project.values(), terms));
    } else if (plan instanceof Plan.Extend extend) {
      return project(input, values(input.columns(), extend.values(), terms));
    } else if (plan instanceof Plan.Aggregate aggregate) {
      return aggregate(aggregate, input);
    } else if (plan instanceof Plan.Unnest unnest) {
      Generator elements = new PosExplode(Conformance.asArray(terms.raw(unnest.array())));
      Translated rows = generate(input, elements, List.of(unnest.position(), unnest.element()));
      Map<Column, RowTerm> widened =
          new LinkedHashMap<>(Map.of(unnest.position(), unnest.position()));
      widened.put(unnest.element(), unnest.element());
      return project(rows, values(rows.columns(), widened, terms(rows)));
    } else if (plan instanceof Plan.Range range) {
      return range(range, input);
    } else if (plan instanceof Plan.Rank rank) {
      return rank(rank, input);
    } else if (plan instanceof Plan.Sort sort) {
      return input.in(CatalystApi.sort(order(sort.order(), terms), input.plan()), Map.of());
    }
    HintInfo broadcast = new HintInfo(Option.apply(BROADCAST$.MODULE$));
    return input.in(new ResolvedHint(input.plan(), broadcast), Map.of());
  }

  private static Map<Column, Expression> values(
      Map<Column, Attribute> kept, Map<Column, RowTerm> defined, CatalystTerms terms) {
    Map<Column, Expression> values = new LinkedHashMap<>(kept);
    defined.forEach(
        (column, term) ->
            values.put(column, term.type().isScalar() ? terms.of(term) : terms.raw(term)));
    return values;
  }

  private static Translated project(Translated input, Map<Column, Expression> values) {
    Set<NamedExpression> output = new LinkedHashSet<>();
    Map<Column, Attribute> columns = new LinkedHashMap<>();
    values.forEach(
        (column, value) -> {
          NamedExpression named =
              value instanceof Attribute same ? same : alias(value, uniqueName(column));
          output.add(named);
          columns.put(column, named.toAttribute());
        });
    return new Translated(new Project(seq(output), input.plan()), columns);
  }

  /**
   * Our optimizer has already moved each condition as far down as is safe. Spark would push one
   * that can fail down to rows that must not see it, and would copy computed columns into one that
   * reads them. So these are compared with {@code spark_partition_id() >= 0}, which is always true,
   * but which Spark takes for nondeterministic and does not move.
   */
  private Translated filter(Plan.Filter filter, Translated input) {
    boolean overLeaf = filter.input().inputs().isEmpty() && filter.conditions().size() == 1;
    boolean overComputed =
        filter.input() instanceof Plan.Project || filter.input() instanceof Plan.Extend;
    List<Expression> conditions = new ArrayList<>();
    for (RowTerm term : filter.conditions()) {
      Expression condition = terms(input).of(term);
      if (overComputed || (RowTerms.canFail(term) && !overLeaf)) {
        condition =
            new EqualTo(
                condition,
                new GreaterThanOrEqual(new SparkPartitionID(), CatalystNodes.smallInteger(0)));
      }
      conditions.add(condition);
    }
    return input.in(new Filter(CatalystNodes.all(conditions).get(), input.plan()), Map.of());
  }

  private Translated join(Plan plan) {
    Translated left = visit(plan.inputs().get(0));
    Translated right = visit(plan.inputs().get(1));
    Map<Column, Attribute> both = new HashMap<>(left.columns());
    both.putAll(right.columns());
    Option<Expression> condition =
        CatalystNodes.all(new CatalystTerms(both, sessions).all(plan.terms()));
    JoinType type = JoinType.apply(plan instanceof Plan.Lookup ? "left" : "inner");
    return left.in(
        new Join(left.plan(), right.plan(), type, condition, JoinHint.NONE()), right.columns());
  }

  private Translated union(Plan.Union union) {
    if (union.inputs().isEmpty()) {
      List<Attribute> output = new ArrayList<>();
      union
          .columns()
          .forEach(c -> output.add(Catalyst.attribute(c.name(), LanguageTypes.of(c.type()), true)));
      return Translated.of(CatalystApi.local(output, List.of()), union.columns());
    }
    List<LogicalPlan> inputs = new ArrayList<>();
    union
        .inputs()
        .forEach(
            input -> inputs.add(exactly(visit(input), union.columns(), CatalystPlans::uniqueName)));
    return Translated.of(new Union(seq(inputs), false, false), union.columns());
  }

  private Translated aggregate(Plan.Aggregate aggregate, Translated rows) {
    List<Column> keys = new ArrayList<>(aggregate.keys());
    aggregate.carried().stream().filter(column -> column.type().isScalar()).forEach(keys::add);
    Map<Column, Expression> keyed = new LinkedHashMap<>(rows.columns());
    keys.forEach(key -> keyed.put(key, terms(rows).of(key)));
    Translated input = project(rows, keyed);
    CatalystReductions reductions = new CatalystReductions(terms(input), sessions);

    Map<Column, Attribute> columns = new LinkedHashMap<>();
    keys.forEach(key -> columns.put(key, input.attribute(key)));
    Set<Attribute> grouping = new LinkedHashSet<>(columns.values());
    List<NamedExpression> output = new ArrayList<>(grouping);
    for (Column column : aggregate.columns()) {
      Reduction reduction = aggregate.reductions().get(column);
      if (!columns.containsKey(column)) {
        Expression value =
            reduction == null ? reductions.any(column) : reductions.of(reduction, column.type());
        Alias named = alias(value, column.name());
        output.add(named);
        columns.put(column, named.toAttribute());
      }
    }
    if (!grouping.isEmpty()) {
      return new Translated(CatalystApi.aggregate(grouping, output, input.plan()), columns);
    }
    if (output.isEmpty()) {
      return new Translated(
          (LogicalPlan)
              Limit.apply(CatalystNodes.smallInteger(1), new Project(seq(output), input.plan())),
          columns);
    }
    // Without keys, Spark gives one row even for an empty input, where a flat plan gives none.
    Alias count =
        alias(
            new Count(seq(List.of(CatalystNodes.smallInteger(1)))).toAggregateExpression(), "rows");
    output.add(count);
    LogicalPlan total = CatalystApi.aggregate(List.of(), output, input.plan());
    return new Translated(
        new Filter(new GreaterThan(count.toAttribute(), integer(0)), total), columns);
  }

  private Translated range(Plan.Range range, Translated input) {
    Expression count = terms(input).of(range.count());
    if (range.input() instanceof Plan.Unit && count instanceof Literal literal) {
      long end = literal.value() == null ? 0 : Math.max(0, (Long) literal.value());
      return Translated.of(
          new org.apache.spark.sql.catalyst.plans.logical.Range(integer(end)), range.columns());
    }
    Column block = new Column("block", Type.Primitive.INT);
    Expression last = new Subtract(count, integer(1));
    Expression starts = sequence(integer(0), last, RANGE_BLOCK);
    Expression some =
        new If(new GreaterThan(count, integer(0)), starts, Conformance.empty(starts.dataType()));
    Translated blocks = generate(input, new Explode(some), List.of(block));
    Expression start = blocks.attribute(block);
    Expression end = new Least(seq(List.of(last, new Add(start, integer(RANGE_BLOCK - 1)))));
    return generate(blocks, new Explode(sequence(start, end, 1)), List.of(range.index()));
  }

  private static Expression sequence(Expression first, Expression last, long step) {
    return new Sequence(first, last, Option.apply(integer(step)), Option.apply("UTC"));
  }

  private static Translated generate(Translated input, Generator generator, List<Column> columns) {
    Map<Column, Attribute> made = new LinkedHashMap<>();
    for (StructField field : generator.elementSchema().fields()) {
      Column column = columns.get(made.size());
      made.put(column, Catalyst.attribute(column.name(), field.dataType(), field.nullable()));
    }
    return input.in(
        new Generate(
            generator, seq(List.of()), false, Option.empty(), seq(made.values()), input.plan()),
        made);
  }

  private Translated rank(Plan.Rank rank, Translated rows) {
    Map<Column, Expression> keyed = new LinkedHashMap<>(rows.columns());
    RowTerms.columns(rank.terms()).forEach(key -> keyed.put(key, terms(rows).of(key)));
    Translated input = project(rows, keyed);
    List<Expression> partition =
        rank.partition().stream().<Expression>map(input::attribute).distinct().toList();
    List<SortOrder> order = order(rank.order(), terms(input));
    RowNumber number = new RowNumber();
    Alias numbered =
        alias(
            new WindowExpression(
                number, new WindowSpecDefinition(seq(partition), seq(order), number.frame())),
            "number");
    LogicalPlan plan = CatalystApi.window(numbered, partition, order, input.plan());
    long limit = rank.limit().orElse(Long.MAX_VALUE);
    if (limit < Integer.MAX_VALUE) {
      plan =
          new Filter(
              new LessThanOrEqual(numbered.toAttribute(), CatalystNodes.smallInteger((int) limit)),
              plan);
    }
    Map<Column, Expression> values = new LinkedHashMap<>(input.columns());
    values.put(
        rank.position(),
        new Subtract(CatalystNodes.cast(numbered.toAttribute(), DataTypes.LongType), integer(1)));
    return project(input.in(plan, Map.of()), values);
  }

  private static List<SortOrder> order(List<Plan.SortKey> keys, CatalystTerms terms) {
    List<SortOrder> order = new ArrayList<>();
    for (Plan.SortKey key : keys) {
      SortDirection direction = key.descending() ? Descending$.MODULE$ : Ascending$.MODULE$;
      order.add(
          new SortOrder(
              terms.of(key.term()), direction, direction.defaultNullOrdering(), seq(List.of())));
    }
    return order;
  }
}
