package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.CatalystApi;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.SparkRelease;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.AttributeMap$;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.statsEstimation.EstimationUtils;

/**
 * How often the keys of one side of a join occur. Any choice of keys leaves the join's rows as they
 * are.
 */
record KeySample(SparkSession session, LogicalPlan side, List<Expression> keys) {
  /** About how many rows are drawn. */
  private static final double DRAWN = 10_000;

  /** No rarer key is heavy, which also bounds their number. */
  private static final double MIN_SHARE = 0.01;

  /** The keys that have more bytes than a task should, and half of a partition's fair share. */
  List<List<Literal>> heavy(long taskBytes, int partitions) {
    double bytes = side.stats().sizeInBytes().doubleValue();
    if (bytes <= (double) taskBytes) {
      return List.of();
    }
    double fraction = Math.min(1, DRAWN * rowBytes() / bytes);
    Map<List<Literal>, Long> counts = count(SparkRelease.sample(side, fraction));
    double drawn = (double) counts.values().stream().mapToLong(Long::longValue).sum();
    double least =
        Math.max(
            drawn * Math.max(MIN_SHARE, 0.5 / partitions),
            (double) taskBytes * fraction / rowBytes());
    return counts.entrySet().stream()
        .filter(entry -> (double) entry.getValue() > least)
        .sorted(Comparator.comparingLong(entry -> -entry.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** As many of the keys as have rows here that together are small enough to broadcast. */
  List<List<Literal>> fitting(List<List<Literal>> wanted, long maxBytes) {
    Map<List<Literal>, Long> counts =
        wanted.isEmpty() ? Map.of() : count(new Filter(isAmong(wanted), side));
    List<List<Literal>> fitting = new ArrayList<>();
    double room = (double) maxBytes;
    for (List<Literal> key : wanted) {
      double bytes = (double) counts.getOrDefault(key, 0L) * rowBytes();
      if (bytes <= room) {
        room -= bytes;
        fitting.add(key);
      }
    }
    return fitting;
  }

  /** Whether a row has one of these keys, of which there is at least one. It is never null. */
  Expression isAmong(List<List<Literal>> values) {
    return values.stream()
        .map(
            value ->
                IntStream.range(0, keys.size())
                    .<Expression>mapToObj(i -> new EqualNullSafe(keys.get(i), value.get(i)))
                    .reduce(And::new)
                    .orElseThrow())
        .reduce(Or::new)
        .orElseThrow();
  }

  private double rowBytes() {
    return EstimationUtils.getSizePerRow(side.output(), AttributeMap$.MODULE$.empty())
        .doubleValue();
  }

  private Map<List<Literal>, Long> count(LogicalPlan rows) {
    List<NamedExpression> columns = new ArrayList<>();
    keys.forEach(key -> columns.add(Catalyst.alias(key, "key")));
    columns.add(
        Catalyst.alias(
            new Count(seq(List.of(Literal.TrueLiteral()))).toAggregateExpression(), "rows"));
    LogicalPlan groups = CatalystApi.aggregate(keys, columns, rows);
    Map<List<Literal>, Long> counts = new HashMap<>();
    for (InternalRow row :
        Classic.dataFrame(session, groups).queryExecution().executedPlan().executeCollect()) {
      List<Literal> key = new ArrayList<>();
      keys.forEach(
          part -> key.add(new Literal(row.get(key.size(), part.dataType()), part.dataType())));
      counts.put(key, row.getLong(keys.size()));
    }
    return counts;
  }
}
