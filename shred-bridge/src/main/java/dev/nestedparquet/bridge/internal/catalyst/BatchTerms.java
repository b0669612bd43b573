package dev.nestedparquet.bridge.internal.catalyst;

import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.plan.TermVariable;
import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkRelease;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.translate.Demand;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.Average;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Statistics;
import org.apache.spark.sql.catalyst.plans.physical.UnknownPartitioning;

/**
 * Translates the terms of flat plans to those of the scan, which run over batches. They go by way
 * of Catalyst, and so mean and fail just as they do in Spark's operators. All terms are requested
 * first and then translated at once, because a pass through Spark's optimizer is costly.
 */
public final class BatchTerms {
  private record Request(List<RowTerm> terms, List<Column> input, List<ScanTerm> result) {}

  /** How to make an aggregate from the values of these columns. */
  private record Finish(List<Column> parts, Function<List<Expression>, Expression> value) {}

  private final Sessions sessions;
  private final Map<RowTerm, Finish> finishes = new HashMap<>();
  private final Map<Column, Attribute> attributes = new LinkedHashMap<>();
  private final List<Request> requests = new ArrayList<>();

  public BatchTerms(Sessions sessions) {
    this.sessions = sessions;
  }

  /** Whether a vector can hold the term's values. */
  public static boolean isStorable(RowTerm term) {
    return SparkTypes.stored(LanguageTypes.of(term.type())).isPresent();
  }

  /** The type of the vector for a storable term. */
  public static FieldType typeOf(RowTerm term) {
    return SparkTypes.stored(LanguageTypes.of(term.type())).orElseThrow();
  }

  /** An attribute for values that have exactly the column's type. */
  public static Attribute attribute(Column column) {
    return Catalyst.attribute(
        column.name(), LanguageTypes.of(column.type()), !(column.type() instanceof Type.Bag));
  }

  /** A term to request by itself: the average of decimals of this type, as Spark rounds it. */
  public RowTerm average(Type element, Column sum, Column count, Type result) {
    return finish(
        result,
        List.of(sum, count),
        parts -> {
          Average average = new Average(new Literal(null, LanguageTypes.of(element)));
          List<AttributeReference> buffer = Scala.list(average.aggBufferAttributes());
          return Catalyst.substitute(
              average.evaluateExpression(),
              Map.of(buffer.get(0).exprId(), parts.get(0), buffer.get(1).exprId(), parts.get(1)));
        });
  }

  /** A term to request by itself: a product, or a Java aggregate, of an array's elements. */
  public RowTerm fold(Reduction reduction, Column array, Type result) {
    AggregateFunction function =
        Objects.requireNonNullElseGet(reduction.function(), () -> JavaFunctions.product(result));
    return finish(
        result, List.of(array), parts -> JavaFunctions.fold(sessions, function, parts.get(0)));
  }

  private RowTerm finish(
      Type type, List<Column> parts, Function<List<Expression>, Expression> value) {
    Column result = new Column("aggregate", type);
    finishes.put(result, new Finish(parts, value));
    return result;
  }

  private Set<Column> columns(List<RowTerm> terms) {
    List<RowTerm> read = new ArrayList<>();
    for (RowTerm term : terms) {
      Finish finish = finishes.get(term);
      read.addAll(finish == null ? List.of(term) : finish.parts);
    }
    return RowTerms.columns(read);
  }

  private Expression expression(RowTerm term) {
    CatalystTerms translator = new CatalystTerms(attributes, sessions);
    Finish finish = finishes.get(term);
    return finish == null
        ? translator.of(term)
        : Conformance.conform(
            finish.value.apply(translator.all(List.copyOf(finish.parts))), term.type());
  }

  /** A list that {@link #translate} will fill with these terms, over batches of these columns. */
  public List<ScanTerm> request(List<RowTerm> terms, List<Column> input) {
    columns(terms).forEach(used -> attributes.computeIfAbsent(used, BatchTerms::attribute));
    List<ScanTerm> result = new ArrayList<>();
    if (!terms.isEmpty()) {
      requests.add(new Request(terms, input, result));
    }
    return result;
  }

  /** Fills the lists, and tells whether every term can run over batches. */
  public boolean translate() {
    if (requests.isEmpty()) {
      return true;
    }
    List<Expression> all = optimized(requests.stream().flatMap(r -> r.terms.stream()).toList());
    if (all.isEmpty() || !all.stream().allMatch(TermTranslator::supports)) {
      return false;
    }
    int first = 0;
    for (Request request : requests) {
      Map<ExprId, ScanTerm> variables = new HashMap<>();
      for (Column column : columns(request.terms)) {
        variables.put(
            Objects.requireNonNull(attributes.get(column)).exprId(),
            new TermVariable(request.input.indexOf(column), typeOf(column), true));
      }
      int count = request.terms.size();
      request.result.addAll(
          TermTranslator.translate(
              all.subList(first, first + count),
              Collections.nCopies(count, Demand.WHOLE),
              variables));
      first += count;
    }
    return true;
  }

  /** The terms as Spark would run them; none if it makes more of them than projections. */
  private List<Expression> optimized(List<RowTerm> terms) {
    SparkSession spark = sessions.main();
    LogicalPlan leaf =
        SparkRelease.leaf(
            spark,
            List.copyOf(attributes.values()),
            JavaSparkContext.fromSparkContext(spark.sparkContext()).<InternalRow>emptyRDD().rdd(),
            new UnknownPartitioning(0),
            Statistics.DUMMY());
    List<NamedExpression> named = new ArrayList<>();
    sessions
        .withLanguageRules(() -> terms.stream().map(this::expression).toList())
        .forEach(value -> named.add(Catalyst.alias(value, "term" + named.size())));
    LogicalPlan plan =
        Classic.dataFrame(spark, new Project(Scala.seq(named), leaf))
            .queryExecution()
            .optimizedPlan();
    List<Expression> values = List.copyOf(Scala.list(plan.output()));
    for (; plan instanceof Project project; plan = project.child()) {
      Map<ExprId, Expression> defined = new HashMap<>();
      for (NamedExpression value : Scala.list(project.projectList())) {
        if (value instanceof Alias alias) {
          defined.put(alias.exprId(), alias.child());
        }
      }
      values = values.stream().map(value -> Catalyst.substitute(value, defined)).toList();
    }
    return plan.children().isEmpty() ? values : List.of();
  }
}
