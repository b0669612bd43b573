package dev.nestedparquet.bridge.internal.run;

import dev.nestedparquet.bridge.internal.catalyst.BatchTerms;
import dev.nestedparquet.bridge.internal.catalyst.Translated;
import dev.nestedparquet.bridge.internal.task.TaskCompiler;
import dev.nestedparquet.bridge.internal.task.TaskProgram;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import dev.nestedparquet.nrc.internal.group.GroupedLoop;
import dev.nestedparquet.spark.internal.Classic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;

/**
 * Runs a loop group by group, each inside a task. One shuffle brings a group's feeds together, and
 * the task that reads them learns their size. The groups that do not fit are then run by a {@link
 * LoopRun}, which reads their rows from the sources again.
 */
final class GroupedRun {
  private final Evaluation evaluation;
  private final GroupedLoop grouped;
  private final TaskLimit limit;
  private final SparkSession spark;
  private final JavaSparkContext context;

  /** The indexes of the loop's tables that some plan reads. */
  private final List<Integer> wanted;

  private GroupedRun(Evaluation evaluation, GroupedLoop grouped, TaskLimit limit) {
    this.evaluation = evaluation;
    this.grouped = grouped;
    this.limit = limit;
    spark = evaluation.sessions().main();
    context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Set<TempTable> read = FlatPlans.temps(evaluation.program().plans());
    wanted =
        IntStream.range(0, grouped.loop().tables().size())
            .filter(index -> read.contains(table(index).result()))
            .boxed()
            .toList();
  }

  /** Fills the tables of the loop's results, unless none of its groups can run in a task. */
  static boolean tryToRun(Evaluation evaluation, Loop loop) {
    TaskLimit limit = TaskLimit.of(evaluation.sessions().main());
    if (limit.bytes() == 0) {
      return false;
    }
    GroupedLoop grouped = GroupedLoop.of(evaluation.program(), loop).orElse(null);
    if (grouped == null) {
      return false;
    }
    Kept.Recovery recovery =
        evaluation.needsReplica(loop) ? Kept.Recovery.REPLICA : Kept.Recovery.CHECKPOINT;
    return TaskCompiler.compile(grouped, evaluation.sessions(), evaluation.maxSteps())
        .map(program -> new GroupedRun(evaluation, grouped, limit).run(program, recovery))
        .orElse(false);
  }

  private boolean run(TaskProgram program, Kept.Recovery recovery) {
    List<FeedRows> feeds = new ArrayList<>();
    grouped
        .feeds()
        .values()
        .forEach(feed -> feeds.add(FeedRows.of(feeds.size(), feed, evaluation)));
    if (!fit(feeds.stream().filter(FeedRows::isUndivided).toList())) {
      return false;
    }
    List<FeedRows> keyed = feeds.stream().filter(feed -> !feed.isShared()).toList();
    double bytes = keyed.stream().mapToDouble(FeedRows::estimate).sum();
    GroupBuckets buckets =
        new GroupBuckets(bytes, grouped.key().isEmpty() ? 1 : evaluation.tuner().tasksFor(bytes));
    LoopTask.Setup setup = setUp(program, feeds);
    JavaRDD<TaggedBlock> output =
        keyed.stream()
            .map(feed -> feed.addressed(buckets, limit.feedBytes()))
            .reduce(JavaPairRDD::union)
            .orElseThrow()
            .repartitionAndSortWithinPartitions(buckets)
            .mapPartitions(blocks -> LoopTask.run(setup, blocks))
            .setName("loops of groups")
            .persist(StorageLevel.MEMORY_AND_DISK());
    try {
      return finish(output, buckets, recovery);
    } finally {
      if (!context.sc().isStopped()) {
        output.unpersist(false);
        setup.shared().unpersist(false);
      }
    }
  }

  private boolean fit(List<FeedRows> undivided) {
    long most = limit.undividedBytes();
    if (undivided.stream().anyMatch(feed -> feed.surelyExceeds(most))) {
      return false;
    }
    List<Long> sizes = collect(undivided.stream().map(feed -> feed.sizes(most)));
    return sizes.stream().mapToLong(Long::longValue).sum() <= most;
  }

  private LoopTask.Setup setUp(TaskProgram program, List<FeedRows> feeds) {
    Map<Integer, StructType> results = new TreeMap<>();
    wanted.forEach(index -> results.put(index, schema(table(index).start())));
    return new LoopTask.Setup(
        program,
        feeds.stream().map(feed -> schema(feed.feed().plan())).toList(),
        context.broadcast(collect(feeds.stream().filter(FeedRows::isShared).map(FeedRows::blocks))),
        results,
        limit);
  }

  private boolean finish(
      JavaRDD<TaggedBlock> output, GroupBuckets buckets, Kept.Recovery recovery) {
    List<Integer> tags =
        collect(Stream.of(output.mapPartitions(blocks -> tags(blocks).iterator())));
    if (tags.contains(LoopTask.ENDLESS)) {
      throw LoopRun.endless(evaluation.maxSteps());
    }
    List<Integer> large = tags.stream().filter(tag -> tag < 0).map(LoopTask::handedBack).toList();
    JavaRDD<TaggedBlock> tables =
        output.mapPartitions(blocks -> LoopTask.asBefore(blocks, buckets, large));
    if (large.isEmpty()) {
      for (int index : wanted) {
        evaluation.put(table(index).result(), keep(tables, index, recovery));
      }
      return true;
    } else if (large.size() == tags.size()) {
      return false;
    }
    try (Evaluation rest = evaluation.inner(grouped.program(), restricted(buckets, large))) {
      new LoopRun(rest, grouped.loop(), evaluation.maxSteps()).run();
      for (int index : wanted) {
        TempTable result = table(index).result();
        List<Kept> pieces =
            List.of(keep(tables, index, Kept.Recovery.LINEAGE), rest.rowsOf(result));
        evaluation.put(result, evaluation.merge(pieces, table(index).start().columns(), recovery));
      }
    }
    return true;
  }

  private static Set<Integer> tags(Iterator<TaggedBlock> blocks) {
    Set<Integer> tags = new HashSet<>();
    blocks.forEachRemaining(block -> tags.add(block.tag()));
    return tags;
  }

  /** The feeds, with only the rows of these buckets. */
  private Map<TempTable, Supplier<Translated>> restricted(
      GroupBuckets buckets, List<Integer> large) {
    Map<TempTable, Supplier<Translated>> feeds = new HashMap<>();
    grouped
        .feeds()
        .forEach(
            (temp, feed) ->
                feeds.put(
                    temp,
                    () -> {
                      LogicalPlan all = FeedRows.hashed(feed, evaluation);
                      return Translated.of(
                          feed.key() == null ? all : buckets.within(all, large),
                          feed.plan().columns());
                    }));
    return feeds;
  }

  private Kept keep(JavaRDD<TaggedBlock> tables, int index, Kept.Recovery recovery) {
    JavaRDD<Block> blocks = tables.filter(block -> block.tag() == index).map(TaggedBlock::block);
    return evaluation.keep(blocks, table(index).start().columns(), recovery);
  }

  /**
   * Runs one job for all parts. Spark lets a job go on when its thread is interrupted, and one with
   * a loop in it might never end, so this cancels it.
   */
  private <T> List<T> collect(Stream<JavaRDD<T>> parts) {
    JavaRDD<T> all = parts.reduce(JavaRDD::union).orElse(null);
    if (all == null) {
      return new ArrayList<>();
    }
    String tag = "loop-" + UUID.randomUUID();
    context.sc().addJobTag(tag);
    try {
      return new ArrayList<>(Classic.withSettings(spark, all::collect));
    } catch (Exception e) {
      if (e instanceof InterruptedException) {
        context.sc().cancelJobsWithTag(tag);
      }
      throw e;
    } finally {
      context.sc().removeJobTag(tag);
    }
  }

  private Loop.Table table(int index) {
    return grouped.loop().tables().get(index);
  }

  private static StructType schema(Plan plan) {
    StructType schema = new StructType();
    for (Column column : plan.columns()) {
      schema = schema.add(column.name(), BatchTerms.attribute(column).dataType());
    }
    return schema;
  }
}
