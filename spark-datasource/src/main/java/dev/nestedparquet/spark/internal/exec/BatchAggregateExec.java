package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.aggregate.AggregatingReader;
import dev.nestedparquet.jointree.internal.batch.ProjectingReader;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.vector.SparkBatches;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.util.TaskCompletionListener;
import scala.collection.immutable.Seq;

/**
 * Groups the rows of each partition. A last value beyond those of the grouping is a key that never
 * falls, and that no group has two values of; groups are then given out as it rises.
 */
public final class BatchAggregateExec extends StreamingBatchExec {
  private static final long serialVersionUID = 1;

  private final Grouping grouping;
  private final Seq<Expression> values;
  private final Seq<Attribute> output;

  public BatchAggregateExec(
      Grouping grouping, Seq<Expression> values, Seq<Attribute> output, SparkPlan child) {
    super(grouping, values, output, child);
    this.grouping = grouping;
    this.values = values;
    this.output = output;
  }

  @Override
  public Seq<Attribute> output() {
    return output;
  }

  @Override
  public Partitioning outputPartitioning() {
    return carry(
        input().outputPartitioning(),
        Scala.seq(Scala.list(values).subList(0, grouping.keyCount())),
        output);
  }

  @Override
  List<FieldType> findColumnTypes() {
    return aggregation(translate(Scala.list(values))).resultTypes();
  }

  @Override
  Opener prepareTasks() {
    List<ScanTerm> terms = translate(withSubqueryResults(values));
    Aggregation aggregation = aggregation(terms);
    return input -> {
      BatchReader groups =
          new AggregatingReader(
              new ProjectingReader(input, terms),
              aggregation,
              SparkBatches.MAX_ROWS,
              TaskMemory.open());
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) ended -> groups.close());
      return groups;
    };
  }

  private Aggregation aggregation(List<ScanTerm> terms) {
    return new Aggregation(
        grouping.keys(terms).stream().map(ScanTerm::fieldType).toList(),
        grouping.calls(terms),
        terms.size() > output.size(),
        grouping.mode());
  }
}
