package dev.nestedparquet.bridge.internal.run;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.bridge.internal.catalyst.CatalystNodes;
import dev.nestedparquet.spark.internal.Catalyst;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BitwiseAnd;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.InSet;
import org.apache.spark.sql.catalyst.expressions.Murmur3Hash;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;

/**
 * Deals the groups of a loop into many small buckets, by the hash of their key, and the buckets to
 * tasks. A bucket is the least that a task runs, or hands back.
 *
 * <p>The shuffle carries blocks of one bucket's rows. A block's <em>address</em> is its bucket and
 * then its origin. Sorted by it, each bucket comes in one piece, and its rows in the same order in
 * every attempt of a task, so that sums round the same.
 */
final class GroupBuckets extends Partitioner {
  private static final long serialVersionUID = 1;

  /** A giant group takes along the others of its bucket, so there are never few buckets. */
  private static final int MIN_BUCKETS = 1 << 13;

  private static final int MAX_BUCKETS = 1 << 20;
  private static final int USUAL_BYTES = 16 << 10;
  private static final int ORIGIN_BITS = 42;

  private final int count;
  private final int tasks;

  /** For feeds of about this size. */
  GroupBuckets(double bytes, int tasks) {
    count =
        Integer.highestOneBit(
            (int) Math.max(MIN_BUCKETS, Math.min(MAX_BUCKETS, bytes / USUAL_BYTES)));
    this.tasks = tasks;
  }

  /** The rows, with the hash of their last {@code keyCount} columns in the place of those. */
  static LogicalPlan hashed(LogicalPlan rows, int keyCount) {
    List<Attribute> all = list(rows.output());
    int width = all.size() - keyCount;
    List<NamedExpression> output = new ArrayList<>(all.subList(0, width));
    Expression hash =
        keyCount == 0
            ? CatalystNodes.smallInteger(0)
            : new Murmur3Hash(seq(all.subList(width, all.size())));
    output.add(Catalyst.alias(hash, "hash"));
    return new Project(seq(output), rows);
  }

  /** Those of some {@linkplain #hashed hashed} rows that are in these buckets. */
  LogicalPlan within(LogicalPlan hashed, List<Integer> buckets) {
    Expression bucket =
        new BitwiseAnd(hashed.output().last(), CatalystNodes.smallInteger(count - 1));
    return new Filter(new InSet(bucket, seq(buckets).<Object>toSet()), hashed);
  }

  int count() {
    return count;
  }

  int bucketOf(int hash) {
    return hash & (count - 1);
  }

  int taskOf(int bucket) {
    return bucket % tasks;
  }

  static long address(int bucket, long origin) {
    return (long) bucket << ORIGIN_BITS | (origin & ((1L << ORIGIN_BITS) - 1));
  }

  static int bucketAt(long address) {
    return (int) (address >>> ORIGIN_BITS);
  }

  @Override
  public int numPartitions() {
    return tasks;
  }

  @Override
  public int getPartition(Object address) {
    return taskOf(bucketAt((Long) address));
  }
}
