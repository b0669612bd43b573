package dev.nestedparquet.jointree.internal.arrow;

import static dev.nestedparquet.schema.internal.Decimals.MAX_PRECISION;

import dev.nestedparquet.jointree.internal.function.EvaluationException;
import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Turns finished groups into their keys and the measures that were asked for. */
final class MeasureReader implements BatchReader {

  /** The digits after the point that Spark adds to a decimal for its average. */
  private static final int AVERAGE_DIGITS = 4;

  private final BatchReader groups;
  private final int keyCount;
  private final List<AggregateCall> calls;
  private final List<ResultPlan.Measure> measures;
  private int count;

  MeasureReader(
      BatchReader groups,
      int keyCount,
      List<AggregateCall> calls,
      List<ResultPlan.Measure> measures) {
    this.groups = groups;
    this.keyCount = keyCount;
    this.calls = calls;
    this.measures = measures;
  }

  static ScalarType averageType(ScalarType summed) {
    return summed.isFloatingPoint()
        ? ScalarType.DOUBLE
        : ScalarType.decimal(
            Math.min(MAX_PRECISION, summed.precision() + AVERAGE_DIGITS),
            Math.min(MAX_PRECISION, summed.scale() + AVERAGE_DIGITS));
  }

  @Override
  public int next() {
    count = groups.next();
    return count;
  }

  @Override
  public Vector column(int index) {
    if (index < keyCount) {
      return groups.column(index);
    }
    ResultPlan.Measure measure = measures.get(index - keyCount);
    AggregateCall divisor = measure.divisor();
    return divisor == null
        ? result(measure.call())
        : average(result(measure.call()), result(divisor), measure);
  }

  @Override
  public void close() {
    groups.close();
  }

  private Vector result(AggregateCall call) {
    return groups.column(keyCount + calls.indexOf(call));
  }

  private Vector average(Vector sums, Vector counts, ResultPlan.Measure measure) {
    ScalarType type = measure.type();
    Vector out = new Vector(type, count);
    for (int i = 0; i < count; i++) {
      long divisor = counts.values()[i];
      if (sums.nulls()[i]) {
        out.writableNulls()[i] = true;
      } else if (type.isFloatingPoint()) {
        out.values()[i] =
            Double.doubleToRawLongBits(Double.longBitsToDouble(sums.values()[i]) / divisor);
      } else {
        BigDecimal mean =
            sums.decimal(i).divide(BigDecimal.valueOf(divisor), type.scale(), RoundingMode.HALF_UP);
        if (mean.precision() > type.precision()) {
          throw EvaluationException.overflow(type, measure.name());
        }
        out.setDecimal(i, mean.unscaledValue());
      }
    }
    return out;
  }
}
