package dev.nestedparquet.jmh.micro;

import dev.nestedparquet.jointree.internal.eval.Condition;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.ScalarType;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** A comparison of doubles that half of the rows pass, from the values to their verdicts. */
@OperationsPerInvocation(Micro.VALUES)
public class FilterBenchmark extends Micro {
  private final long[] values =
      new Random(1).doubles(VALUES).mapToLong(Double::doubleToRawLongBits).toArray();
  private final byte[] verdicts = new byte[BATCH];
  private int first;

  private final Condition condition =
      new Condition(
          Call.test(
              Operator.LESS,
              new ScanColumn.Value(Occurrence.ROOT, FieldPath.of("x"), ScalarType.DOUBLE),
              Constant.ofDouble(ScalarType.DOUBLE, 0.5)),
          (column, out) -> count -> System.arraycopy(values, first, out.values(), 0, count),
          BATCH);

  @Benchmark
  public byte[] withBranch() {
    for (int i = 0; i < VALUES; i++) {
      // Adding zero makes the two zeros one, as Spark's order does.
      verdicts[i % BATCH] =
          (byte) (Double.compare(Double.longBitsToDouble(values[i]) + 0.0, 0.5) < 0 ? 1 : 0);
    }
    return verdicts;
  }

  @Benchmark
  public int branchFree() {
    int sample = 0;
    for (first = 0; first < VALUES; first += BATCH) {
      sample += condition.test(BATCH)[0];
    }
    return sample;
  }
}
