package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.function.EvaluationException;
import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Sums integers or decimals in a long for each group. What would not fit there is set aside: in a
 * partial aggregation as a row of its own, else in a big integer.
 */
final class ExactSum implements Accumulator {
  private final AggregateCall call;
  private final GroupTable table;
  private final boolean partial;

  /** The largest sum that a long is let hold. */
  private final long bound;

  private long[] sums = {};
  private boolean[] seen = {};
  private final Map<Integer, BigInteger> carried = new HashMap<>();

  ExactSum(AggregateCall call, Aggregation.Mode mode, GroupTable table) {
    this.call = call;
    this.table = table;
    this.partial = mode == Aggregation.Mode.PARTIAL;
    ScalarType type = call.type();
    boolean narrow = partial && type.kind() == ScalarType.Kind.DECIMAL && !Vector.holdsBytes(type);
    bound = narrow ? BigInteger.TEN.pow(type.precision()).longValueExact() - 1 : Long.MAX_VALUE;
  }

  @Override
  public void reserve(int groups) {
    if (groups > sums.length) {
      sums = Arrays.copyOf(sums, 2 * groups);
      seen = Arrays.copyOf(seen, 2 * groups);
    }
  }

  @Override
  public void add(Vector values, Groups rows) {
    int[] groups = rows.groups();
    int from = rows.from();
    int to = rows.to();
    if (!table.hasKeys()
        && !values.holdsBytes()
        && !values.mayHaveNulls()
        && addAll(values.values(), from, to)) {
      return;
    }
    long[] numbers = values.values();
    boolean[] nulls = values.nulls();
    boolean wide = values.holdsBytes();
    for (int i = from; i < to; i++) {
      if (!nulls[i]) {
        seen[groups[i]] = true;
        if (wide) {
          carried.merge(groups[i], values.decimal(i).unscaledValue(), BigInteger::add);
        } else {
          add(groups[i], numbers[i]);
        }
      }
    }
  }

  /** Adds a whole batch to the only group, unless its values are large enough to overflow. */
  private boolean addAll(long[] numbers, int from, int to) {
    long sum = 0;
    long magnitudes = 0;
    for (int i = from; i < to; i++) {
      sum += numbers[i];
      magnitudes |= numbers[i] ^ (numbers[i] >> 63);
    }
    if (from == to || magnitudes >= bound / (to - from)) {
      return false;
    }
    seen[0] = true;
    add(0, sum);
    return true;
  }

  private void add(int group, long value) {
    long before = sums[group];
    long sum = before + value;
    if (((before ^ sum) & (value ^ sum)) < 0 || sum > bound || sum < -bound) {
      setAside(group, before);
      sum = value;
    }
    sums[group] = sum;
  }

  private void setAside(int group, long sum) {
    if (partial) {
      int twin = table.twin(group);
      reserve(twin + 1);
      sums[twin] = sum;
      seen[twin] = true;
    } else {
      carried.merge(group, BigInteger.valueOf(sum), BigInteger::add);
    }
  }

  @Override
  public void write(int firstGroup, int count, Vector out) {
    for (int i = 0; i < count; i++) {
      int group = firstGroup + i;
      if (!seen[group]) {
        out.writableNulls()[i] = true;
        out.values()[i] = 0;
      } else if (carried.isEmpty() && call.type().isIntegral()) {
        out.values()[i] = sums[group];
      } else {
        out.setDecimal(i, total(group));
      }
    }
  }

  private BigInteger total(int group) {
    BigInteger total =
        carried.getOrDefault(group, BigInteger.ZERO).add(BigInteger.valueOf(sums[group]));
    ScalarType type = call.type();
    if (type.isIntegral()
        ? total.bitLength() >= Long.SIZE
        : new BigDecimal(total).precision() > type.precision()) {
      throw EvaluationException.overflow(type, "a sum");
    }
    return total;
  }

  @Override
  public void clear() {
    Arrays.fill(sums, 0);
    Arrays.fill(seen, false);
    carried.clear();
  }
}
