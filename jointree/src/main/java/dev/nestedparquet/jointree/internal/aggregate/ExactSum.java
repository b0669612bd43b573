package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.function.EvaluationException;
import dev.nestedparquet.jointree.internal.function.Int128;
import dev.nestedparquet.jointree.internal.function.UnscaledLongs;
import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Sums integers or decimals in a long for each group. What would not fit there is set aside in 128
 * bits; or, in a partial aggregation of narrow values, as a row of its own.
 *
 * <p>A partial sum that {@linkplain AggregateCall#mayOverflow may overflow} does so as Spark's
 * does. With keys, it is lost for good at the first row that takes it beyond its type. Without,
 * only its final value counts.
 */
final class ExactSum implements Accumulator {
  /** From this upper word on, a few longs may take a total beyond 38 digits. */
  private static final long NEAR_LIMIT = 1L << 62;

  private final ScalarType type;
  private final GroupTable table;
  private final boolean splitsGroups;
  private final boolean nullOnOverflow;

  /** The largest sum that a long is let hold. */
  private final long bound;

  private final UnscaledLongs longs = new UnscaledLongs();
  private final Int128 wide = new Int128();
  private final WideTotals carried = new WideTotals();
  private final BitSet lost = new BitSet();
  private long[] sums = {};
  private boolean[] seen = {};
  private boolean checksEachRow;

  ExactSum(AggregateCall call, Aggregation.Mode mode, GroupTable table) {
    this.type = call.type();
    this.table = table;
    boolean partial = mode == Aggregation.Mode.PARTIAL;
    splitsGroups = partial && !Vector.holdsBytes(call.argument().type());
    nullOnOverflow = partial && call.mayOverflow();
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
    int from = rows.from();
    int to = rows.to();
    if (checksEachRow || !longs.read(values, from, to)) {
      addWide(values, rows);
      return;
    }
    long[] numbers = longs.values();
    boolean batchFits = !values.mayHaveNulls() && 2 * longs.bound() * (to - from) < (double) bound;
    if (batchFits && !table.hasKeys()) {
      addAll(numbers, from, to);
    } else if (batchFits && rows.areSorted()) {
      addSorted(numbers, rows);
    } else {
      int[] groups = rows.groups();
      boolean[] nulls = values.nulls();
      for (int i = from; i < to; i++) {
        if (!nulls[i]) {
          add(groups[i], numbers[i]);
        }
      }
    }
  }

  private void addAll(long[] numbers, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += numbers[i];
    }
    if (from < to) {
      add(0, sum);
    }
  }

  private void addSorted(long[] numbers, Groups rows) {
    int[] sorted = rows.sorted();
    for (int group = 0; group < rows.groupCount(); group++) {
      int start = rows.start(group);
      int end = rows.start(group + 1);
      long sum = 0;
      for (int i = start; i < end; i++) {
        sum += numbers[sorted[i]];
      }
      if (start < end) {
        add(group, sum);
      }
    }
  }

  private void add(int group, long value) {
    long before = sums[group];
    long sum = before + value;
    if ((((before ^ sum) & (value ^ sum)) < 0 || sum > bound || sum < -bound) && before != 0) {
      setAside(group);
      sum = value;
    }
    sums[group] = sum;
    seen[group] = true;
  }

  private void addWide(Vector values, Groups rows) {
    int[] groups = rows.groups();
    boolean losesForGood = nullOnOverflow && table.hasKeys();
    for (int i = rows.from(); i < rows.to(); i++) {
      if (!values.nulls()[i]) {
        int group = groups[i];
        seen[group] = true;
        if (sums[group] != 0) {
          setAside(group);
        }
        wide.load(values, i);
        carried.add(group, wide);
        if (losesForGood
            && (wide.high() >= NEAR_LIMIT
                || wide.high() < -NEAR_LIMIT
                || carried.hasWrapped(group))) {
          checksEachRow = true;
          lost.set(group, lost.get(group) || !fits(group));
        }
      }
    }
  }

  private void setAside(int group) {
    if (splitsGroups) {
      int twin = table.twin(group);
      reserve(twin + 1);
      sums[twin] = sums[group];
      seen[twin] = true;
    } else {
      wide.set(sums[group] >> 63, sums[group]);
      carried.add(group, wide);
    }
    sums[group] = 0;
  }

  @Override
  public void write(int firstGroup, int count, Vector out) {
    for (int i = 0; i < count; i++) {
      int group = firstGroup + i;
      if (carried.isEmpty()) {
        wide.set(sums[group] >> 63, sums[group]);
      } else {
        setAside(group);
      }
      if (!seen[group]) {
        out.setNull(i);
      } else if (fits(group) && !lost.get(group)) {
        wide.store(out, i);
      } else if (nullOnOverflow) {
        out.setNull(i);
      } else {
        throw EvaluationException.overflow(type, "a sum");
      }
    }
  }

  /** Whether a group's total, which is in {@link #wide}, is a value of the sum's type. */
  private boolean fits(int group) {
    return !carried.hasWrapped(group)
        && (type.isIntegral() ? wide.fitsLong() : wide.fitsDigits(type.precision()));
  }

  @Override
  public void clear() {
    Arrays.fill(sums, 0);
    Arrays.fill(seen, false);
    carried.clear();
    lost.clear();
    checksEachRow = false;
  }
}
