package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.aggregate.AggregatingReader;
import dev.nestedparquet.jointree.internal.join.ScanContext;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.vector.ColumnarBatches;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.executor.InputMetrics;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.util.TaskCompletionListener;
import scala.collection.immutable.Seq;
import scala.reflect.ClassTag;

/** The batches of a scan, with Spark's input metrics kept up. */
final class ScanRdd extends RDD<ColumnarBatch> {
  private static final long serialVersionUID = 1;

  record TaskPartition(int index, ScanSource.Task task) implements Partition {
    /** Scala's compiler would write this method of the trait. */
    public boolean org$apache$spark$Partition$$super$equals(Object other) {
      return equals(other);
    }
  }

  private final transient List<ScanSource.Task> tasks;
  private final TaskOpener opener;
  private final StructType schema;
  private final Map<String, SQLMetric> metrics;

  ScanRdd(
      SparkContext context,
      List<ScanSource.Task> tasks,
      TaskOpener opener,
      StructType schema,
      Map<String, SQLMetric> metrics) {
    super(context, Scala.seq(List.of()), ClassTag.apply(ColumnarBatch.class));
    this.tasks = tasks;
    this.opener = opener;
    this.schema = schema;
    this.metrics = metrics;
  }

  @Override
  public Partition[] getPartitions() {
    return IntStream.range(0, tasks.size())
        .mapToObj(i -> new TaskPartition(i, tasks.get(i)))
        .toArray(Partition[]::new);
  }

  @Override
  public Seq<String> getPreferredLocations(Partition partition) {
    return Scala.seq(((TaskPartition) partition).task().preferredHosts());
  }

  @Override
  public scala.collection.Iterator<ColumnarBatch> compute(Partition partition, TaskContext task) {
    InputMetrics input = task.taskMetrics().inputMetrics();
    long bytesBefore = input.bytesRead();
    var bytesSince = SparkHadoopUtil.get().getFSBytesReadOnThreadCallback();
    ScanContext context = opener.context(partition.index());
    BatchReader rows = opener.open(((TaskPartition) partition).task(), context);
    Aggregation aggregation = opener.plan().aggregation();
    SQLMetric scannedRows = SparkMetrics.named(metrics, SparkMetrics.ROWS_SCANNED);
    BatchReader scanned =
        new CountingReader(new CountingReader(rows, input::incRecordsRead), scannedRows::add);
    BatchReader result =
        aggregation == null
            ? scanned
            : new AggregatingReader(
                scanned, aggregation, opener.settings().batchSize(), TaskMemory.open());
    SQLMetric outputRows = SparkMetrics.named(metrics, BatchExec.OUTPUT_ROWS);
    TimedBatches batches =
        new TimedBatches(
            new ColumnarBatches(new CountingReader(result, outputRows::add), schema),
            () -> (Long) bytesSince.apply());
    task.addTaskCompletionListener(
        (TaskCompletionListener)
            ended -> {
              result.close();
              // Hadoop counts by thread, so it misses what a client's own threads fetch.
              long remote = context.reads().remoteBytes();
              input.setBytesRead(bytesBefore + Math.max((Long) bytesSince.apply(), remote));
              SparkMetrics.addTask(metrics, context.metrics(), batches.nanos);
              SparkMetrics.named(metrics, SparkMetrics.BYTES_READ)
                  .add(Math.max(batches.bytes, remote));
            });
    return Scala.iterator(batches);
  }

  /** Measures each step by itself, since other scans of the task may read between two steps. */
  private static final class TimedBatches implements Iterator<ColumnarBatch> {
    private final Iterator<ColumnarBatch> batches;
    private final LongSupplier bytesOfThread;
    private long nanos;
    private long bytes;

    TimedBatches(Iterator<ColumnarBatch> batches, LongSupplier bytesOfThread) {
      this.bytesOfThread = bytesOfThread;
      this.batches = batches;
    }

    @Override
    public boolean hasNext() {
      long start = System.nanoTime();
      long bytesBefore = bytesOfThread.getAsLong();
      boolean more = batches.hasNext();
      bytes += bytesOfThread.getAsLong() - bytesBefore;
      nanos += System.nanoTime() - start;
      return more;
    }

    @Override
    public ColumnarBatch next() {
      return batches.next();
    }
  }
}
