package dev.nestedparquet.bridge.internal.run;

import dev.nestedparquet.bridge.internal.task.HeldRows;
import dev.nestedparquet.bridge.internal.task.LoopMemory;
import dev.nestedparquet.bridge.internal.task.TaskLoop;
import dev.nestedparquet.bridge.internal.task.TaskProgram;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.spark.internal.Scala;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/**
 * Runs a loop for the buckets of one task, a few at a time. If they outgrow the limit in some step,
 * it starts again with half as many. A single bucket that does not fit is handed back.
 *
 * <p>It gives the blocks of the results, tagged with the index of their table, and signals: {@link
 * #ENDLESS}, or one for each bucket that is handed back.
 */
final class LoopTask {
  /** The tag that says that a loop has passed {@code maxSteps}. */
  static final int ENDLESS = Integer.MIN_VALUE;

  /** Buckets run together up to this size, at which their vectors stay in the processor's cache. */
  private static final int USUAL_BYTES = 256 << 10;

  /**
   * What all tasks of a loop are sent.
   *
   * @param feeds the schema of each feed
   * @param shared the blocks of the shared feeds, tagged with their number
   * @param results the schema of each table that is wanted, by its index
   */
  record Setup(
      TaskProgram program,
      List<StructType> feeds,
      Broadcast<List<TaggedBlock>> shared,
      Map<Integer, StructType> results,
      TaskLimit limit)
      implements Serializable {}

  private record Bucket(int number, List<TaggedBlock> blocks, long bytes) {}

  private final Setup setup;
  private final scala.collection.BufferedIterator<Tuple2<Long, TaggedBlock>> input;
  private final Deque<Bucket> waiting = new ArrayDeque<>();
  private final Map<Integer, HeldRows> shared = new HashMap<>();
  private final Map<Integer, UnsafeProjection> projections = new HashMap<>();
  private int mostBuckets = Integer.MAX_VALUE;
  private boolean failed;

  private LoopTask(Setup setup, Iterator<Tuple2<Long, TaggedBlock>> input) {
    this.setup = setup;
    this.input = Scala.iterator(input).buffered();
  }

  /** Takes the task's blocks in the order of their addresses. */
  static Iterator<TaggedBlock> run(Setup setup, Iterator<Tuple2<Long, TaggedBlock>> input) {
    LoopTask task = new LoopTask(setup, input);
    return Stream.generate(task::next)
        .takeWhile(Optional::isPresent)
        .flatMap(blocks -> blocks.orElseThrow().stream())
        .iterator();
  }

  /** Turns the number of a bucket into the tag that hands it back, and that into the number. */
  static int handedBack(int bucketOrTag) {
    return ~bucketOrTag;
  }

  /**
   * A task's output, which must hand back the very buckets that it did the first time. If the
   * output was lost, and its feeds came again in another order, a sum may have rounded otherwise.
   */
  static Iterator<TaggedBlock> asBefore(
      Iterator<TaggedBlock> output, GroupBuckets buckets, List<Integer> large) {
    Set<Integer> due = new HashSet<>();
    large.stream()
        .filter(bucket -> buckets.taskOf(bucket) == TaskContext.getPartitionId())
        .forEach(bucket -> due.add(handedBack(bucket)));
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        require(output.hasNext() || due.isEmpty());
        return output.hasNext();
      }

      @Override
      public TaggedBlock next() {
        TaggedBlock block = output.next();
        require(block.tag() >= 0 || due.remove(block.tag()));
        return block;
      }
    };
  }

  private static void require(boolean same) {
    if (!same) {
      throw new NestedParquetException(
          "The rows of a loop were lost, and other groups fit a task this time. Run the program again.");
    }
  }

  /** The output for some more buckets, if there are any. */
  private Optional<List<TaggedBlock>> next() {
    if (failed || (waiting.isEmpty() && !input.hasNext())) {
      return Optional.empty();
    }
    // Each run reads the shared feeds in every step, which takes as many other rows to pay off.
    long wanted = Math.max(USUAL_BYTES, size(setup.shared.value()));
    List<TaggedBlock> output = new ArrayList<>();
    List<Bucket> chosen = new ArrayList<>();
    long bytes = 0;
    while (bytes < wanted
        && chosen.size() < mostBuckets
        && (!waiting.isEmpty() || input.hasNext())) {
      Bucket bucket = waiting.isEmpty() ? read() : waiting.pop();
      if (bucket.bytes > setup.limit.feedBytes()) {
        output.add(TaggedBlock.signal(handedBack(bucket.number)));
      } else {
        chosen.add(bucket);
        bytes += bucket.bytes;
      }
    }
    if (!chosen.isEmpty()) {
      attempt(chosen, output);
    }
    return Optional.of(output);
  }

  /** The next bucket of the shuffle. Of one that is too large, only the size is right. */
  private Bucket read() {
    int number = GroupBuckets.bucketAt(input.head()._1());
    List<TaggedBlock> blocks = new ArrayList<>();
    long most = setup.limit.feedBytes();
    long bytes = 0;
    while (input.hasNext() && GroupBuckets.bucketAt(input.head()._1()) == number) {
      TaggedBlock next = input.next()._2();
      bytes += next.tag() == BucketWriter.TOO_LARGE ? most + 1 : next.block().size();
      if (bytes <= most) {
        blocks.add(next);
      }
    }
    return new Bucket(number, blocks, bytes);
  }

  private void attempt(List<Bucket> buckets, List<TaggedBlock> output) {
    LoopMemory memory =
        new LoopMemory(setup.limit.bytes(), TaskContext.get()::killTaskIfInterrupted);
    try {
      List<HeldRows> results = setup.program.run(feeds(buckets), memory);
      setup.results.forEach((index, schema) -> pack(index, results.get(index), schema, output));
      if (memory.peak() < setup.limit.bytes() / 4) {
        mostBuckets = Math.max(mostBuckets, 2 * buckets.size());
      }
    } catch (LoopMemory.Exceeded tooLarge) {
      mostBuckets = Math.max(1, buckets.size() / 2);
      if (buckets.size() == 1) {
        output.add(TaggedBlock.signal(handedBack(buckets.get(0).number)));
      } else {
        new ArrayDeque<>(buckets).descendingIterator().forEachRemaining(waiting::push);
      }
    } catch (TaskLoop.Endless endless) {
      output.add(TaggedBlock.signal(ENDLESS));
      failed = true;
    }
  }

  private List<HeldRows> feeds(List<Bucket> buckets) {
    List<TaggedBlock> own = buckets.stream().flatMap(bucket -> bucket.blocks.stream()).toList();
    List<TaggedBlock> all = setup.shared.value();
    return IntStream.range(0, setup.feeds.size())
        .mapToObj(
            feed ->
                all.stream().anyMatch(block -> block.tag() == feed)
                    ? shared.computeIfAbsent(feed, unused -> unpack(feed, all))
                    : unpack(feed, own))
        .toList();
  }

  private HeldRows unpack(int feed, List<TaggedBlock> tagged) {
    List<Block> blocks =
        tagged.stream().filter(block -> block.tag() == feed).map(TaggedBlock::block).toList();
    StructType schema = setup.feeds.get(feed);
    return HeldRows.copyOf(
        // One more field has the hash.
        Scala.javaIterator(
            Scala.iterator(blocks.iterator()).flatMap(block -> block.unpack(schema.size() + 1))),
        blocks.stream().mapToInt(Block::rows).sum(),
        schema);
  }

  private void pack(int index, HeldRows rows, StructType schema, List<TaggedBlock> output) {
    Block.pack(
            rows.toSpark(schema),
            projections.computeIfAbsent(index, unused -> UnsafeProjection.create(schema)))
        .forEachRemaining(block -> output.add(new TaggedBlock(index, block)));
  }

  private static long size(List<TaggedBlock> blocks) {
    return blocks.stream().mapToLong(tagged -> tagged.block().size()).sum();
  }
}
