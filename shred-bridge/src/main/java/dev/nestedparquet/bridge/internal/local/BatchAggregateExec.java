package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.list;
import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.seq;

import dev.nestedparquet.jointree.internal.aggregate.AggregatingReader;
import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.spark.internal.scan.SparkBatches;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.execution.SparkPlan;
import scala.collection.immutable.Seq;

/** A {@link LocalAggregateExec} on batches, for the aggregates that the scan has. */
public final class BatchAggregateExec extends BatchExec {
  private static final long serialVersionUID = 1;

  private final Expression run;
  private final Seq<NamedExpression> keys;
  private final Seq<NamedExpression> calls;
  private final SparkPlan child;

  /**
   * Gives the keys, and then the calls.
   *
   * @param run the key that rises
   * @param calls an alias for each aggregate
   */
  public BatchAggregateExec(
      Expression run, Seq<NamedExpression> keys, Seq<NamedExpression> calls, SparkPlan child) {
    super(run, keys, calls, child);
    this.run = run;
    this.keys = keys;
    this.calls = calls;
    this.child = child;
  }

  @Override
  public Seq<Attribute> output() {
    return LocalExec.attributes(seq(FlatPlans.concat(list(keys), list(calls))));
  }

  @Override
  Opener prepareTasks() {
    BatchTerms terms = new BatchTerms(list(child.output()));
    List<AggregateCall> translated =
        Buffers.calls(list(calls)).stream()
            .map(call -> terms.translateCall(call).orElseThrow())
            .toList();
    var inputs = new ArrayList<dev.nestedparquet.jointree.internal.plan.ScanTerm>();
    list(keys).forEach(key -> inputs.add(terms.translate((Expression) key).orElseThrow()));
    translated.forEach(call -> inputs.add(call.argument()));
    inputs.add(terms.translate(run).orElseThrow());
    Opener projection = terms.projection(inputs);
    Aggregation aggregation =
        new Aggregation(
            BatchTerms.types(list(LocalExec.attributes(keys))),
            translated,
            true,
            Aggregation.Mode.COMPLETE);
    return input ->
        new AggregatingReader(projection.open(input), aggregation, SparkBatches.MAX_ROWS);
  }
}
