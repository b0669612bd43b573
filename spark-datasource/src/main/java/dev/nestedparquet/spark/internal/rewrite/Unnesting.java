package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.ExplodeBase;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.Inline;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.expressions.Size;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.DataTypes;

/**
 * Rewrites one pipeline over Parquet files as a scan of a join tree.
 *
 * <p>It goes up the operators, and makes each generator a join. A struct or list is not computed
 * but written out wherever it is named, since only its uses tell what must be read. Everything else
 * stays a step above the scan, and is lowered once all the joins are known.
 */
final class Unnesting {
  private final ScanFields fields = new ScanFields();
  private final Steps steps = new Steps();
  private final Places places = new Places();
  private final Occurrences occurrences = new Occurrences();
  private final Lists lists = new Lists(places, fields);
  private final Lowering lowering = new Lowering(places, lists, occurrences, fields, steps);

  /** The attributes that are written out where they are named. */
  private final Map<ExprId, Expression> inlined = new HashMap<>();

  /** The elements of each inner generator, by its input in canonical form. */
  private final Map<Expression, Elements> exploded = new HashMap<>();

  private final List<Runnable> pendingSteps = new ArrayList<>();

  /**
   * Lowers the pipeline.
   *
   * @param settled the conjuncts that need no filter
   * @throws Declined if no scan gives exactly its rows
   */
  Unnesting(Pipeline pipeline, Predicate<Expression> settled) {
    for (Attribute column : Scala.list(pipeline.leaf().output())) {
      inlined.put(column.exprId(), places.standIn(Place.column(column.name(), column.dataType())));
    }
    for (LogicalPlan operator : pipeline.operators()) {
      if (operator instanceof Filter filter) {
        filter(
            Catalyst.conjuncts(filter.condition()).stream()
                .filter(settled.negate())
                .map(this::writeOut)
                .toList());
      } else if (operator instanceof Project project) {
        project(project);
      } else if (operator instanceof Generate generate) {
        generate(generate);
      }
    }
    pendingSteps.forEach(Runnable::run);
    if (pipeline.top() instanceof Aggregate aggregate) {
      aggregate(aggregate);
    } else {
      steps.select(Scala.list(pipeline.top().output()).stream().map(this::output).toList());
    }
  }

  DataSourceV2Relation scan(FileSet files) {
    return fields.scan(files, occurrences.joined(), steps.used());
  }

  Steps steps() {
    return steps;
  }

  private void filter(List<Expression> conjuncts) {
    pendingSteps.add(
        () ->
            conjuncts.stream()
                .flatMap(conjunct -> givenJoins(conjunct).stream())
                .forEach(conjunct -> steps.filter(lowering.condition(conjunct))));
  }

  /**
   * Spark puts {@code size(list) > 0} below a generator, which would cost us a count. The join and
   * the list's own conditions imply it; those take its place, as it may guard a division.
   */
  private List<Expression> givenJoins(Expression conjunct) {
    if (conjunct instanceof GreaterThan test
        && test.left() instanceof Size size
        && test.right().equals(new Literal(0, DataTypes.IntegerType))) {
      Elements elements = exploded.get(size.child().canonicalized());
      if (elements != null) {
        return elements.conditions();
      }
      Place source = lists.source(size.child());
      if (source != null
          && lists.keepsEveryElement(size.child())
          && occurrences.provesElements(source)) {
        return List.of();
      }
    }
    return List.of(conjunct);
  }

  private void project(Project project) {
    List<Attribute> attributes = new ArrayList<>();
    List<Expression> values = new ArrayList<>();
    for (NamedExpression column : Scala.list(project.projectList())) {
      if (column instanceof Alias alias) {
        attributes.add(alias.toAttribute());
        values.add(writeOut(alias.child()));
      }
    }
    bind(attributes, values);
  }

  private void generate(Generate generate) {
    Expression generator = (Expression) generate.generator();
    boolean known = generator instanceof ExplodeBase || generator instanceof Inline;
    Expression list = known ? writeOut(generator.children().head()) : generator;
    Place source = lists.source(list);
    if (source == null) {
      throw new Declined(generator.sql() + " does not go through a list of the files");
    }
    JoinKind kind = generate.outer() ? JoinKind.OUTER : JoinKind.INNER;
    Elements elements =
        lists.elements(list, occurrences.join(source.occurrence(), source.path(), kind));
    List<Expression> values = new ArrayList<>();
    if (generator instanceof ExplodeBase explode) {
      if (explode.position()) {
        values.add(elements.position(fields));
      }
      values.addAll(elements.values());
    } else {
      for (int i = 0; i < generate.generatorOutput().size(); i++) {
        values.add(Places.field(elements.value(), i));
      }
    }
    if (kind == JoinKind.INNER) {
      exploded.putIfAbsent(list.canonicalized(), elements);
      filter(elements.conditions());
    } else {
      values.replaceAll(keepEmpty(list, elements));
    }
    bind(Scala.list(generate.qualifiedGeneratorOutput()), values);
  }

  /** Keeps one row for a list without elements, and gives the way to make its values null. */
  private UnaryOperator<Expression> keepEmpty(Expression list, Elements elements) {
    Expression position = fields.position(elements.occurrence());
    if (elements.conditions().isEmpty()) {
      Expression exists = fields.required(new ScanColumn.RowExists(elements.occurrence()));
      return value -> {
        Place place = places.of(places.resolve(value));
        boolean nullByItself =
            value.equals(position)
                || (place != null && place.occurrence().equals(elements.occurrence()));
        return nullByItself ? value : Catalyst.onlyIf(exists, value);
      };
    }
    // Where the conditions drop every element, the first one stands in for the row of nulls.
    Literal zero = new Literal(0, DataTypes.IntegerType);
    Expression any = new GreaterThan(new Size(list, true), zero);
    Expression first = new Or(new IsNull(position), new EqualTo(position, zero));
    filter(List.of(new If(any, Catalyst.and(elements.conditions()), first)));
    return value -> Catalyst.onlyIf(any, value);
  }

  private void bind(List<Attribute> attributes, List<Expression> values) {
    Map<Attribute, Expression> computed = new LinkedHashMap<>();
    for (int i = 0; i < attributes.size(); i++) {
      Attribute attribute = attributes.get(i);
      Expression value = places.resolve(values.get(i));
      if (inlined.containsKey(attribute.exprId())) {
        throw new Declined("the plan defines " + attribute.name() + " twice");
      } else if (places.of(value) != null || isViewOfPlaces(value)) {
        inlined.put(attribute.exprId(), value);
      } else {
        computed.put(attribute, value);
      }
    }
    pendingSteps.add(
        () ->
            steps.define(
                computed.entrySet().stream()
                    .map(column -> Catalyst.as(lowering.value(column.getValue()), column.getKey()))
                    .toList()));
  }

  private boolean isViewOfPlaces(Expression value) {
    return Catalyst.isNested(value.dataType())
        && (value instanceof CreateNamedStruct || value instanceof If || Lists.input(value) != null)
        && places.readsNested(value);
  }

  /**
   * Only the arguments of the aggregate functions are lowered. What is outside them must go on
   * matching the grouping expressions, so it reads the attributes that it did.
   */
  private void aggregate(Aggregate aggregate) {
    Map<ExprId, Alias> grouped = new LinkedHashMap<>();
    LogicalPlan lowered = aggregate.mapExpressions(top -> lowerArguments(top, grouped));
    steps.define(List.copyOf(grouped.values()));
    steps.aggregate((Aggregate) lowered);
  }

  private Expression lowerArguments(Expression expression, Map<ExprId, Alias> grouped) {
    if (expression instanceof AggregateExpression) {
      return lowering.value(writeOut(expression));
    }
    if (expression instanceof Attribute attribute && output(attribute) instanceof Alias alias) {
      grouped.putIfAbsent(alias.exprId(), alias);
    }
    return expression.mapChildren(child -> lowerArguments(child, grouped));
  }

  private NamedExpression output(Attribute attribute) {
    Expression value = inlined.get(attribute.exprId());
    return value == null ? attribute : Catalyst.as(lowering.value(value), attribute);
  }

  private Expression writeOut(Expression expression) {
    return Catalyst.substitute(expression, inlined);
  }
}
