package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.batch.ProjectingReader;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.Scala;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.SparkPlan;
import scala.collection.immutable.Seq;

/** A projection of batches. */
public final class BatchProjectExec extends StreamingBatchExec {
  private static final long serialVersionUID = 1;

  private final Seq<Expression> values;
  private final Seq<Attribute> output;

  public BatchProjectExec(Seq<Expression> values, Seq<Attribute> output, SparkPlan child) {
    super(values, output, child);
    this.values = values;
    this.output = output;
  }

  /** What each output is. */
  public List<Expression> values() {
    return Scala.list(values);
  }

  @Override
  public Seq<Attribute> output() {
    return output;
  }

  @Override
  public Partitioning outputPartitioning() {
    return carry(input().outputPartitioning(), values, output);
  }

  @Override
  List<FieldType> findColumnTypes() {
    return translate(values()).stream().map(ScanTerm::fieldType).toList();
  }

  @Override
  Opener prepareTasks() {
    List<ScanTerm> terms = translate(withSubqueryResults(values));
    return input -> new ProjectingReader(input, terms);
  }
}
