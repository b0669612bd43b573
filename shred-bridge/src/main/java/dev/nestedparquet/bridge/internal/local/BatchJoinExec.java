package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.bridge.internal.catalyst.Catalyst.list;
import static dev.nestedparquet.bridge.internal.catalyst.Catalyst.seq;

import dev.nestedparquet.nrc.internal.flat.Plans;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.plans.physical.BroadcastDistribution;
import org.apache.spark.sql.catalyst.plans.physical.Distribution;
import org.apache.spark.sql.catalyst.plans.physical.UnspecifiedDistribution$;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.joins.HashedRelation;
import org.apache.spark.sql.execution.joins.HashedRelationBroadcastMode;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Spark's inner broadcast hash join on one integer key, a batch of a scan at a time. Row by row,
 * each probe of a table that outgrows the processor's cache waits for two misses. In a loop that
 * does nothing else, the misses of many rows overlap.
 */
public final class BatchJoinExec extends CaseExec {
  private static final long serialVersionUID = 1;
  private static final int BATCH_ROWS = 4096;
  private static final int MAX_GATHERED_WORDS = 1 << 20;

  private final Expression streamedKey;
  private final Expression builtKey;
  private final SparkPlan streamed;
  private final SparkPlan built;

  /** Joins where an int or long column of {@code streamed} equals a long of {@code built}. */
  public BatchJoinExec(
      Expression streamedKey, Expression builtKey, SparkPlan streamed, SparkPlan built) {
    super(streamedKey, builtKey, streamed, built);
    this.streamedKey = streamedKey;
    this.builtKey = builtKey;
    this.streamed = streamed;
    this.built = built;
  }

  @Override
  public Seq<Attribute> output() {
    return seq(Plans.concat(list(streamed.output()), list(built.output())));
  }

  @Override
  public Seq<Distribution> requiredChildDistribution() {
    Seq<Expression> keys = seq(List.of(Buffers.bind(builtKey, list(built.output()))));
    return seq(
        List.of(
            UnspecifiedDistribution$.MODULE$,
            new BroadcastDistribution(new HashedRelationBroadcastMode(keys, false))));
  }

  @Override
  public boolean supportsColumnar() {
    return true;
  }

  @Override
  public RDD<InternalRow> doExecute() {
    throw new IllegalStateException("A batch join gives only batches");
  }

  @Override
  public RDD<ColumnarBatch> doExecuteColumnar() {
    Broadcast<HashedRelation> table = built.executeBroadcast();
    return streamed
        .executeColumnar()
        .toJavaRDD()
        .mapPartitions(
            batches ->
                CollectionConverters.asJava(
                    new Matches(batches, table.value().asReadOnlyCopy()).iterator()))
        .rdd();
  }

  private final class Matches implements Cursor<ColumnarBatch> {
    private final Iterator<ColumnarBatch> batches;
    private final HashedRelation table;
    private final int keyIndex = indexOf(streamedKey, streamed.output());
    private final boolean longKey = streamedKey.dataType().equals(DataTypes.LongType);
    private final int[] streamedRows = new int[BATCH_ROWS];
    private final long[] offsets = new long[BATCH_ROWS];
    private final int[] sizes = new int[BATCH_ROWS];
    private final UnsafeRow builtRow = new UnsafeRow(built.output().size());
    private long[] gathered = new long[0];

    /** The array that the offsets point into. A table with a long key has one for all its rows. */
    private Object base = gathered;

    private final ColumnVector[] picked;
    private ColumnarBatch batch = new ColumnarBatch(new ColumnVector[0]);
    private int nextRow;

    /** Kept apart from the batch, which the scan empties once it has ended. */
    private int rows;

    private scala.collection.@Nullable Iterator<InternalRow> pending;

    Matches(Iterator<ColumnarBatch> batches, HashedRelation table) {
      this.batches = batches;
      this.table = table;

      int width = streamed.output().size();
      List<Attribute> columns = list(output());
      picked = new ColumnVector[columns.size()];
      Arrays.setAll(
          picked,
          i ->
              i < width
                  ? new FieldVector(
                      columns.get(i).dataType(), i, row -> batch.getRow(streamedRows[row]))
                  : new FieldVector(columns.get(i).dataType(), i - width, this::match));
    }

    @Override
    public @Nullable ColumnarBatch next() {
      while (nextRow == rows && pending == null) {
        if (!batches.hasNext()) {
          return null;
        }
        batch = batches.next();
        nextRow = 0;
        rows = batch.numRows();
      }
      boolean unique = table.keyIsUnique();
      int count = unique ? probeUnique() : probe();
      gather(count);
      ColumnVector[] columns = picked.clone();
      for (int i = 0; unique && count == rows && i < batch.numCols(); i++) {
        columns[i] = batch.column(i);
      }
      return new ColumnarBatch(columns, count);
    }

    private int probeUnique() {
      ColumnVector keys = batch.column(keyIndex);
      int end = Math.min(rows, nextRow + BATCH_ROWS);
      int count = 0;
      for (int row = nextRow; row < end; row++) {
        InternalRow match = keys.isNullAt(row) ? null : table.getValue(key(keys, row));
        if (match != null) {
          add(count++, row, (UnsafeRow) match);
        }
      }
      nextRow = end;
      return count;
    }

    private int probe() {
      ColumnVector keys = batch.column(keyIndex);
      int count = 0;
      while (count < BATCH_ROWS && (pending != null || nextRow < rows)) {
        if (pending == null) {
          int row = nextRow++;
          pending = keys.isNullAt(row) ? null : table.get(key(keys, row));
        } else if (pending.hasNext()) {
          add(count++, nextRow - 1, (UnsafeRow) pending.next());
        } else {
          pending = null;
        }
      }
      return count;
    }

    private long key(ColumnVector keys, int row) {
      return longKey ? keys.getLong(row) : keys.getInt(row);
    }

    private void add(int index, int row, UnsafeRow match) {
      streamedRows[index] = row;
      offsets[index] = match.getBaseOffset();
      sizes[index] = match.getSizeInBytes();
      if (index == 0) {
        base = match.getBaseObject();
      }
    }

    /** Copies the matches next to each other, so that reading them misses the cache no more. */
    private void gather(int count) {
      long words = Arrays.stream(sizes, 0, count).asLongStream().sum() / Long.BYTES;
      if (words > MAX_GATHERED_WORDS) {
        return;
      }
      if (words > gathered.length) {
        gathered = new long[2 * (int) words];
      }
      Object from = base;
      long[] to = gathered;
      int next = 0;
      for (int i = 0; i < count; i++) {
        long offset = offsets[i];
        offsets[i] = Platform.LONG_ARRAY_OFFSET + (long) next * Long.BYTES;
        for (long end = offset + sizes[i]; offset < end; offset += Long.BYTES) {
          to[next++] = Platform.getLong(from, offset);
        }
      }
      base = to;
    }

    private InternalRow match(int index) {
      builtRow.pointTo(base, offsets[index], sizes[index]);
      return builtRow;
    }
  }
}
