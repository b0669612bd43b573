package dev.nestedparquet.bridge.internal.run;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.group.GroupedLoop;
import dev.nestedparquet.spark.internal.Classic;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.types.StructType;

/**
 * The rows of one feed of a loop, each with the hash of its key. None have been read yet.
 *
 * @param number the feed's index among the loop's
 * @param estimate Spark's guess at the bytes that the feed reads
 */
record FeedRows(
    int number,
    GroupedLoop.Feed feed,
    JavaRDD<InternalRow> rows,
    StructType schema,
    double estimate) {

  static FeedRows of(int number, GroupedLoop.Feed feed, Evaluation evaluation) {
    QueryExecution execution = evaluation.tuner().plan(hashed(feed, evaluation));
    return new FeedRows(
        number,
        feed,
        Classic.withSettings(execution.sparkSession(), execution::toRdd).toJavaRDD(),
        execution.analyzed().schema(),
        Tuner.bytesRead(execution.optimizedPlan()));
  }

  /** A plan with the feed's columns, and then the hash. */
  static LogicalPlan hashed(GroupedLoop.Feed feed, Evaluation evaluation) {
    List<RowTerm> key = Objects.requireNonNullElse(feed.key(), List.of());
    List<Column> own = feed.plan().columns();
    List<Column> keyColumns = key.stream().map(term -> new Column("key", term.type())).toList();
    Plan keyed =
        FlatPlans.project(
            feed.plan(), FlatPlans.concat(own, keyColumns), FlatPlans.concat(own, key));
    return GroupBuckets.hashed(evaluation.translate(keyed), key.size());
  }

  boolean isShared() {
    return feed.key() == null;
  }

  /** Whether all rows go to one place, as they do if the feed is shared or has an empty key. */
  boolean isUndivided() {
    return feed.key() == null || feed.key().isEmpty();
  }

  /** Whether the feed's size is known without reading it, and is far more than this. */
  boolean surelyExceeds(long bytes) {
    boolean known = feed.plan() instanceof Plan.Scan || feed.plan() instanceof Plan.Kept;
    return known && estimate > 4.0 * bytes;
  }

  JavaRDD<TaggedBlock> blocks() {
    int tag = number;
    return Block.pack(rows, schema).map(block -> new TaggedBlock(tag, block));
  }

  /**
   * The bytes of each partition's blocks. A partition is read only until they pass {@code most}.
   */
  JavaRDD<Long> sizes(long most) {
    return Block.pack(rows, schema)
        .mapPartitions(
            blocks -> {
              long bytes = 0;
              while (bytes <= most && blocks.hasNext()) {
                bytes += blocks.next().size();
              }
              return List.of(bytes).iterator();
            });
  }

  JavaPairRDD<Long, TaggedBlock> addressed(GroupBuckets buckets, long most) {
    int tag = number;
    StructType fields = schema;
    return rows.mapPartitionsToPair(input -> new BucketWriter(input, fields, tag, buckets, most));
  }
}
