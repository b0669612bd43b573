package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.list;

import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.execution.SparkPlan;
import scala.collection.immutable.Seq;

/** A projection of batches. */
public final class BatchProjectExec extends BatchExec {
  private static final long serialVersionUID = 1;

  private final Seq<NamedExpression> results;
  private final SparkPlan child;

  public BatchProjectExec(Seq<NamedExpression> results, SparkPlan child) {
    super(results, child);
    this.results = results;
    this.child = child;
  }

  @Override
  public Seq<Attribute> output() {
    return LocalExec.attributes(results);
  }

  @Override
  Opener prepareTasks() {
    BatchTerms terms = new BatchTerms(list(child.output()));
    return terms.projection(
        list(results).stream()
            .map(named -> terms.translate((Expression) named).orElseThrow())
            .toList());
  }
}
