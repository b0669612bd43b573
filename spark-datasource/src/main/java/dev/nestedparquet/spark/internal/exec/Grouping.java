package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * How an operator aggregates its values, which are the keys and then one argument for each
 * aggregate. Its outputs are the keys, and then the aggregates.
 */
public record Grouping(int keyCount, List<AggregateCall.Kind> aggregates, Aggregation.Mode mode)
    implements Serializable {
  List<ScanTerm> keys(List<ScanTerm> values) {
    return values.subList(0, keyCount);
  }

  List<AggregateCall> calls(List<ScanTerm> values) {
    List<AggregateCall> calls = new ArrayList<>();
    for (AggregateCall.Kind kind : aggregates) {
      calls.add(AggregateCall.of(kind, values.get(keyCount + calls.size())).orElseThrow());
    }
    return calls;
  }

  @Override
  public String toString() {
    return mode + " " + aggregates;
  }
}
