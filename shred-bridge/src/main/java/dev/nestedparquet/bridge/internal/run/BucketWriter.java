package dev.nestedparquet.bridge.internal.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Queue;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Packs one partition of a feed into blocks for the shuffle. Once a bucket has more rows here than
 * a task may hold, it sends no more of them, and says so.
 */
final class BucketWriter implements Iterator<Tuple2<Long, TaggedBlock>> {
  /** The tag that says that a bucket is too large. Any other is the number of a feed. */
  static final int TOO_LARGE = -1;

  private static final int BUFFER_BYTES = 8 << 20;

  /** A block's origin is the partition, among those of all feeds, and then the flush. */
  private static final int FLUSH_BITS = 18;

  private final Iterator<InternalRow> rows;
  private final int hashField;
  private final UnsafeProjection toUnsafe;
  private final int feed;
  private final GroupBuckets buckets;
  private final long limit;
  private final long[] sizes;
  private final Block.@Nullable Builder[] builders;
  private final Queue<Tuple2<Long, TaggedBlock>> ready = new ArrayDeque<>();
  private long origin = (long) TaskContext.getPartitionId() << FLUSH_BITS;

  /** Takes {@linkplain GroupBuckets#hashed hashed} rows of this schema. */
  BucketWriter(
      Iterator<InternalRow> rows, StructType schema, int feed, GroupBuckets buckets, long limit) {
    this.rows = rows;
    this.feed = feed;
    this.buckets = buckets;
    this.limit = limit;
    hashField = schema.size() - 1;
    toUnsafe = UnsafeProjection.create(schema);
    sizes = new long[buckets.count()];
    builders = new Block.Builder[buckets.count()];
  }

  @Override
  public boolean hasNext() {
    while (ready.isEmpty() && rows.hasNext()) {
      flush(fill());
    }
    return !ready.isEmpty();
  }

  @Override
  public Tuple2<Long, TaggedBlock> next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }

  /** Buffers some rows, and gives the buckets that got any. */
  private List<Integer> fill() {
    List<Integer> filled = new ArrayList<>();
    for (long buffered = 0; buffered < BUFFER_BYTES && rows.hasNext(); ) {
      InternalRow row = rows.next();
      int bucket = buckets.bucketOf(row.getInt(hashField));
      if (sizes[bucket] <= limit) {
        Block.Builder builder = builders[bucket];
        if (builder == null) {
          builder = new Block.Builder();
          builders[bucket] = builder;
          filled.add(bucket);
        }
        int bytes = builder.add(row, toUnsafe);
        sizes[bucket] += bytes;
        buffered += bytes;
      }
    }
    return filled;
  }

  private void flush(List<Integer> filled) {
    for (int bucket : filled) {
      TaggedBlock block =
          sizes[bucket] > limit
              ? TaggedBlock.signal(TOO_LARGE)
              : new TaggedBlock(feed, Objects.requireNonNull(builders[bucket]).build());
      ready.add(new Tuple2<>(GroupBuckets.address(bucket, origin), block));
      builders[bucket] = null;
    }
    origin++;
  }
}
