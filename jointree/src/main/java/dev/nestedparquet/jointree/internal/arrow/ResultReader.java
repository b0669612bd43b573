package dev.nestedparquet.jointree.internal.arrow;

import dev.nestedparquet.jointree.internal.aggregate.AggregatingReader;
import dev.nestedparquet.jointree.internal.aggregate.MemoryBudget;
import dev.nestedparquet.jointree.internal.function.EvaluationException;
import dev.nestedparquet.jointree.internal.join.ScanContext;
import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.jointree.internal.split.SplitPlanner;
import dev.nestedparquet.jointree.internal.split.SplitReader;
import dev.nestedparquet.jointree.internal.split.SplitSizes;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.IOException;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/** The result of an embedded query. Once it has failed it keeps failing, and never seems to end. */
public final class ResultReader extends ArrowReader {
  private final List<OutputField> fields;
  private final BatchReader batches;
  private final ParallelReader scans;
  private final int splitCount;
  private long remaining;
  private long bytesRead;
  private @Nullable Throwable failure;

  public ResultReader(
      BufferAllocator allocator,
      PinnedFiles files,
      ResultPlan plan,
      SplitSizes sizes,
      ScanSettings settings) {
    super(allocator);
    ScanPlan scan = plan.scan();
    Aggregation aggregation = scan.aggregation();
    List<Split> splits = SplitPlanner.plan(files, sizes);
    this.splitCount = splits.size();
    this.scans =
        new ParallelReader(
            splits,
            (split, check) ->
                SplitReader.open(
                    split,
                    ScanContext.of(scan, settings, split.id(), check),
                    files.opener(),
                    files.types()),
            aggregation == null ? scan.outputs().size() : aggregation.resultTypes().size(),
            sizes.parallelism());
    BatchReader merged = scans;
    // Groups that stream lie within one record, and so within one split.
    if (aggregation != null && !aggregation.streams()) {
      merged =
          new AggregatingReader(
              merged, aggregation.merging(), settings.batchSize(), MemoryBudget.UNLIMITED);
    }
    this.fields = plan.fields();
    BatchReader finished = plan.finish().apply(merged);
    // Merged groups are the only batches that no thread has collected.
    this.batches =
        aggregation == null || aggregation.streams()
            ? finished
            : new BatchCollector(finished, fields.size(), ParallelReader.MAX_BATCH_BYTES);
    this.remaining = plan.limit();
  }

  @Override
  public boolean loadNextBatch() throws IOException {
    VectorSchemaRoot root = getVectorSchemaRoot();
    // This only lets go of the buffers. Setting the row count to 0 would change their indexes, for
    // a caller who still shares them too.
    root.clear();
    if (failure == null) {
      try {
        return load(root);
      } catch (EvaluationException e) {
        failure = new NestedParquetException(Code.INVALID_VALUE, e.getMessage() + ".", e);
      } catch (RuntimeException | Error e) {
        failure = e;
      }
      batches.close();
    }
    if (failure instanceof Error error) {
      throw error;
    }
    throw (RuntimeException) failure;
  }

  private boolean load(VectorSchemaRoot root) {
    int rows = remaining == 0 ? 0 : (int) Math.min(remaining, batches.next());
    if (rows == 0) {
      batches.close();
      remaining = 0;
      return false;
    }
    remaining -= rows;
    loadRecordBatch(ArrowBatchWriter.write(fields, batches, rows, allocator));
    bytesRead += root.getFieldVectors().stream().mapToLong(vector -> vector.getBufferSize()).sum();
    return true;
  }

  public int splitCount() {
    return splitCount;
  }

  /** How many splits have been read so far. Any thread may ask. */
  public int splitsRead() {
    return scans.splitsRead();
  }

  /** The bytes of the batches so far. */
  @Override
  public long bytesRead() {
    return bytesRead;
  }

  @Override
  protected void closeReadSource() {
    batches.close();
  }

  @Override
  protected Schema readSchema() {
    return new Schema(ArrowSchemas.fields(fields));
  }
}
