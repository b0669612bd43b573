package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.jointree.internal.plan.Conditions;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.translate.Demand;
import dev.nestedparquet.spark.internal.translate.Demands;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.DynamicPruningExpression;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.catalyst.plans.QueryPlan;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.ExplainUtils;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;

/**
 * The scan of a join tree, with the filters, projections and aggregation that it computes. It keeps
 * them as Catalyst's expressions, so that Spark plans their subqueries and compares scans as it
 * does for any operator.
 */
public final class NestedScanExec extends BatchExec {
  private static final long serialVersionUID = 1;

  private final OnDriver<ScanLayout> layout;
  private final Seq<Attribute> attributes;
  private final Seq<Expression> fileFilters;
  private final Seq<Expression> filters;
  private final Seq<Expression> values;
  private final Seq<Attribute> output;
  private transient @Nullable ScanPlan plan;
  private transient @Nullable RDD<ColumnarBatch> batches;

  /** Takes expressions on the attributes, each of which is a column of the layout. */
  public NestedScanExec(
      OnDriver<ScanLayout> layout,
      Seq<Attribute> attributes,
      Seq<Expression> fileFilters,
      Seq<Expression> filters,
      Seq<Expression> values,
      Seq<Attribute> output) {
    super(layout, attributes, fileFilters, filters, values, output);

    this.layout = layout;
    this.attributes = attributes;
    this.fileFilters = fileFilters;
    this.filters = filters;
    this.values = values;
    this.output = output;
  }

  /** The same scan for a consumer that looks at only so much of each output. */
  public NestedScanExec prunedFor(Demands consumer) {
    if (layout.get().grouping() != null) {
      return this;
    }
    List<Demand> demands =
        Scala.list(output).stream().map(column -> consumer.on(column.exprId())).toList();
    ScanLayout pruned =
        new ScanLayout(
            layout.get().source(),
            layout.get().occurrences(),
            layout.get().columns(),
            demands,
            null,
            layout.get().limit());
    NestedScanExec scan =
        new NestedScanExec(
            new OnDriver<>(pruned), attributes, fileFilters, filters, values, output);
    scan.copyTagsFrom(this);
    return scan;
  }

  /** What each task computes, with a null for each subquery. */
  public ScanPlan plan() {
    if (plan == null) {
      plan = layout.get().plan(Scala.list(attributes), Scala.list(filters), Scala.list(values));
    }
    return plan;
  }

  @Override
  public String nodeName() {
    return "Scan nested-parquet";
  }

  @Override
  public Seq<Attribute> output() {
    return output;
  }

  /**
   * A leaf has no input whose columns Spark could number, so its own attributes take that place.
   */
  @Override
  public SparkPlan doCanonicalize() {
    // Spark leaves this in the place of a pruning that it has decided against.
    Expression unused = new DynamicPruningExpression(Catalyst.TRUE);
    List<Expression> pruning =
        Scala.list(fileFilters).stream().filter(filter -> !filter.equals(unused)).toList();
    return new NestedScanExec(
        layout,
        numbered(attributes, attributes),
        numbered(Scala.seq(pruning), attributes),
        numbered(filters, attributes),
        numbered(values, attributes),
        numbered(output, output));
  }

  private static <T extends Expression> Seq<T> numbered(
      Seq<T> expressions, Seq<Attribute> columns) {
    var input = org.apache.spark.sql.catalyst.expressions.package$.MODULE$.AttributeSeq(columns);
    return Scala.seq(
        Scala.list(expressions).stream()
            .map(part -> QueryPlan.normalizeExpressions(part, input))
            .toList());
  }

  @Override
  public AttributeSet producedAttributes() {
    return outputSet().$plus$plus(references());
  }

  @Override
  public Partitioning outputPartitioning() {
    Grouping grouping = layout.get().grouping();
    List<Expression> kept =
        Scala.list(values).subList(0, grouping == null ? values.size() : grouping.keyCount());
    return carry(layout.get().source().partitioning(), Scala.seq(kept), output);
  }

  @Override
  List<FieldType> findColumnTypes() {
    Aggregation aggregation = plan().aggregation();
    return aggregation == null
        ? plan().outputs().stream().map(ScanTerm::fieldType).toList()
        : aggregation.resultTypes();
  }

  @Override
  Map<String, SQLMetric> createMetrics() {
    Map<String, SQLMetric> all = new HashMap<>(super.createMetrics());
    all.putAll(SparkMetrics.create(sparkContext()));
    return all;
  }

  @Override
  public synchronized RDD<ColumnarBatch> doExecuteColumnar() {
    if (batches == null) {
      ScanPlan bound =
          subqueries().isEmpty()
              ? plan()
              : layout
                  .get()
                  .plan(
                      Scala.list(attributes),
                      withSubqueryResults(filters),
                      withSubqueryResults(values));
      Map<String, SQLMetric> metrics = new HashMap<>(Scala.javaMap(metrics()));
      List<ScanSource.Task> tasks =
          layout.get().source().tasks(bound, Scala.list(fileFilters), metrics);
      SparkMetrics.postListing(sparkContext(), metrics);
      batches =
          new ScanRdd(
              sparkContext(),
              tasks,
              TaskOpener.of(layout.get().source().files(), bound),
              schema(),
              metrics);
    }
    return batches;
  }

  @Override
  public String simpleString(int maxFields) {
    String text =
        facts().entrySet().stream()
            .map(fact -> fact.getKey() + ": " + fact.getValue())
            .collect(Collectors.joining(", "));
    return redact(nodeName() + " " + output.take(maxFields).mkString("[", ",", "] ") + text);
  }

  @Override
  public String verboseStringWithOperatorId() {
    StringBuilder text = new StringBuilder("\n" + formattedNodeName() + "\n");
    text.append(ExplainUtils.generateFieldString("Output", output)).append('\n');
    facts()
        .forEach((name, fact) -> text.append(name).append(": ").append(redact(fact)).append('\n'));
    return text.toString();
  }

  @Override
  public String verboseString(int maxFields) {
    return simpleString(maxFields);
  }

  private String redact(String text) {
    return new Settings(conf()).redact(text);
  }

  private Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Location", layout.get().source().toString());
    facts.put("JoinTree", plan().joinTree().toString());
    if (!fileFilters.isEmpty()) {
      facts.put("PartitionFilters", fileFilters.mkString("[", ", ", "]"));
    }
    boolean waitsForSubquery =
        filters.exists(filter -> filter.exists(PlanExpression.class::isInstance));
    facts.put(
        "PushedFilters",
        waitsForSubquery
            ? filters.mkString("[", ", ", "]")
            : Conditions.simplify(plan().filters()).toString());
    Aggregation aggregation = plan().aggregation();
    if (aggregation != null) {
      facts.put(
          "PushedGroupBy", plan().outputs().subList(0, aggregation.keyTypes().size()).toString());
      facts.put("PushedAggregates", aggregation.calls().toString());
    }
    if (layout.get().limit() != ScanPlan.NO_LIMIT) {
      facts.put("PushedLimit", Long.toString(layout.get().limit()));
    }
    facts.put("ReadSchema", schema().catalogString());
    return facts;
  }
}
