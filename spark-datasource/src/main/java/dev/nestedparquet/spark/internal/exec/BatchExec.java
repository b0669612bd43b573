package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.physical.HashPartitioning;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.catalyst.plans.physical.UnknownPartitioning;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.execution.metric.SQLMetrics;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;

/** An operator that gives batches of the scan's vectors. */
public abstract class BatchExec extends CaseExec {
  private static final long serialVersionUID = 1;

  static final String OUTPUT_ROWS = "numOutputRows";

  private transient @Nullable List<FieldType> columnTypes;
  private transient scala.collection.immutable.@Nullable Map<String, SQLMetric> metrics;

  BatchExec(Object... arguments) {
    super(arguments);
  }

  /**
   * The types of an operator's vectors. Those of ours are void wherever the scan reads no value.
   */
  static List<FieldType> columnTypes(SparkPlan plan) {
    if (plan instanceof BatchExec exec) {
      if (exec.columnTypes == null) {
        exec.columnTypes = exec.findColumnTypes();
      }
      return exec.columnTypes;
    }
    return Scala.list(plan.output()).stream()
        .map(column -> SparkTypes.stored(column.dataType()).orElseThrow())
        .toList();
  }

  abstract List<FieldType> findColumnTypes();

  /** Translates this operator and those below it, so that a fault in that shows while planning. */
  public void check() {
    columnTypes(this);
  }

  Map<String, SQLMetric> createMetrics() {
    return Map.of(OUTPUT_ROWS, SQLMetrics.createMetric(sparkContext(), "number of output rows"));
  }

  @Override
  public synchronized scala.collection.immutable.Map<String, SQLMetric> metrics() {
    if (metrics == null) {
      metrics = Scala.map(createMetrics());
    }
    return metrics;
  }

  @Override
  public boolean supportsColumnar() {
    return true;
  }

  @Override
  public RDD<InternalRow> doExecute() {
    throw new IllegalStateException(nodeName() + " gives only batches");
  }

  /** The expressions with their values in place of scalar subqueries, which have run by now. */
  static List<Expression> withSubqueryResults(Seq<Expression> expressions) {
    return Scala.list(expressions).stream().map(BatchExec::withSubqueryResults).toList();
  }

  private static Expression withSubqueryResults(Expression expression) {
    return expression instanceof org.apache.spark.sql.execution.ScalarSubquery subquery
        ? Literal.create(subquery.eval(null), subquery.dataType())
        : expression.mapChildren(BatchExec::withSubqueryResults);
  }

  /** How rows stay partitioned, if each output is the value at its index. */
  static Partitioning carry(Partitioning input, Seq<Expression> values, Seq<Attribute> output) {
    if (!(input instanceof HashPartitioning hash)) {
      return input instanceof Expression ? new UnknownPartitioning(input.numPartitions()) : input;
    }
    List<Expression> keys = new ArrayList<>();
    for (Expression key : Scala.list(hash.expressions())) {
      int index = values.indexWhere(key::semanticEquals);
      if (index < 0 || index >= output.size()) {
        return new UnknownPartitioning(input.numPartitions());
      }
      keys.add(output.apply(index));
    }
    return new HashPartitioning(Scala.seq(keys), hash.numPartitions());
  }
}
