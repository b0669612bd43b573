package dev.nestedparquet.jointree.internal.arrow;

import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.schema.ScalarType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An embedded query: a scan for each split, and how their results become one.
 *
 * @param fields the result's columns
 * @param finish turns the scan's merged columns into those that the fields stand for
 */
public record ResultPlan(
    ScanPlan scan, List<OutputField> fields, UnaryOperator<BatchReader> finish, long limit) {

  /**
   * An aggregate column.
   *
   * @param divisor for an average, the count that the sum is divided by
   */
  public record Measure(String name, AggregateCall call, @Nullable AggregateCall divisor) {
    public static Measure of(AggregateCall call) {
      return new Measure(call.toString(), call, null);
    }

    ScalarType type() {
      return divisor == null ? call.type() : MeasureReader.averageType(call.argument().type());
    }
  }

  public static ResultPlan rows(
      Relation source, List<ScanTerm> filters, List<OutputField> fields, long limit) {
    ScanPlan scan =
        new ScanPlan(source.occurrences(), filters, OutputField.expressions(fields), null, limit);
    return new ResultPlan(scan, fields, UnaryOperator.identity(), limit);
  }

  public static ResultPlan grouping(
      Relation source,
      List<ScanTerm> filters,
      List<OutputField> keys,
      List<Measure> measures,
      long limit) {
    List<AggregateCall> calls =
        measures.stream()
            .flatMap(
                measure ->
                    Stream.concat(Stream.of(measure.call()), Stream.ofNullable(measure.divisor())))
            .distinct()
            .toList();
    List<ScanTerm> keyValues = keys.stream().map(OutputField::scalar).toList();
    ScanPlan scan =
        ScanPlan.aggregating(
            source.occurrences(), filters, keyValues, calls, Aggregation.Mode.COMPLETE);
    List<OutputField> fields = new ArrayList<>(keys);
    measures.forEach(measure -> fields.add(OutputField.ofType(measure.name(), measure.type())));
    return new ResultPlan(
        scan, fields, groups -> new MeasureReader(groups, keys.size(), calls, measures), limit);
  }
}
