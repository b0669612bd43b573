package dev.nestedparquet.jmh.micro;

import dev.nestedparquet.jointree.internal.aggregate.AggregatingReader;
import dev.nestedparquet.jointree.internal.aggregate.MemoryBudget;
import dev.nestedparquet.jointree.internal.batch.JoinTable;
import dev.nestedparquet.jointree.internal.batch.RowBuffer;
import dev.nestedparquet.jointree.internal.function.Step;
import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.execution.joins.EmptyHashedRelation$;
import org.apache.spark.sql.execution.joins.HashedRelation;
import org.apache.spark.sql.execution.joins.HashedRelationBroadcastMode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Grouping and looking up by one long, for each row: in batches, and in a hash table row by row.
 */
@OperationsPerInvocation(HashBenchmark.ROWS)
public class HashBenchmark extends Micro {
  static final int ROWS = 1 << 21;

  @Param({"4", "1000", "200000"})
  public int keys;

  /** How far apart the keys lie. */
  @Param({"1", "1000003"})
  public int spacing;

  private final List<Vector> batches = new ArrayList<>();
  private JoinTable table = table(new long[0]);
  private HashedRelation relation = EmptyHashedRelation$.MODULE$;

  @Setup
  public void draw() {
    Random random = new Random(1);
    for (int i = 0; i < ROWS / BATCH; i++) {
      batches.add(vector(random.longs(BATCH, 0, keys).map(key -> key * spacing).toArray()));
    }
    long[] all = LongStream.range(0, keys).map(key -> key * spacing).toArray();
    table = table(all);
    UnsafeProjection toRow = UnsafeProjection.create(new DataType[] {DataTypes.LongType});
    Iterator<InternalRow> rows =
        Arrays.stream(all)
            .<InternalRow>mapToObj(key -> toRow.apply(new GenericInternalRow(new Object[] {key})))
            .iterator();
    relation =
        new HashedRelationBroadcastMode(
                Scala.seq(List.of(new BoundReference(0, DataTypes.LongType, false))), false)
            .transform(CollectionConverters.asScala(rows), Option.apply((long) keys));
  }

  private static Vector vector(long[] values) {
    Vector vector = new Vector(ScalarType.BIGINT, values.length);
    System.arraycopy(values, 0, vector.values(), 0, values.length);
    return vector;
  }

  private static JoinTable table(long[] keys) {
    RowBuffer rows = new RowBuffer(List.of(vector(keys), vector(keys)), keys.length);
    return new JoinTable(List.of(rows), List.of(ScalarType.BIGINT, ScalarType.BIGINT), 1, false);
  }

  @Benchmark
  public long lookUpInBatches() {
    Vector wanted = new Vector(ScalarType.BIGINT, 0);
    Vector found =
        new Vector(new FieldType.Struct(List.of(new Field("value", ScalarType.BIGINT))), BATCH);
    Step step = table.bind(List.of(wanted), found);
    long sum = 0;
    for (Vector batch : batches) {
      wanted.share(batch);
      step.run(BATCH);
      for (long value : found.field(0).values()) {
        sum += value;
      }
    }
    return sum;
  }

  @Benchmark
  public long lookUpInSparksTable() {
    long sum = 0;
    for (Vector batch : batches) {
      for (long key : batch.values()) {
        sum += relation.getValue(key).getLong(0);
      }
    }
    return sum;
  }

  @Benchmark
  public long countInBatches() {
    Aggregation counting =
        new Aggregation(
            List.of(ScalarType.BIGINT),
            List.of(AggregateCall.countRows()),
            false,
            Aggregation.Mode.COMPLETE);
    long groups = 0;
    try (BatchReader reader =
        new AggregatingReader(
            new Replay(batches.iterator()), counting, BATCH, MemoryBudget.UNLIMITED)) {
      for (int count = reader.next(); count > 0; count = reader.next()) {
        groups += count;
      }
    }
    return groups;
  }

  @Benchmark
  public long countInHashMap() {
    Map<Long, long[]> counts = new HashMap<>();
    for (Vector batch : batches) {
      for (long key : batch.values()) {
        counts.computeIfAbsent(key, unused -> new long[1])[0]++;
      }
    }
    return counts.size();
  }

  /** Gives each batch as all of its columns. */
  private static final class Replay implements BatchReader {
    private final Iterator<Vector> batches;
    private final Vector current = new Vector(ScalarType.BIGINT, 0);

    Replay(Iterator<Vector> batches) {
      this.batches = batches;
    }

    @Override
    public int next() {
      if (!batches.hasNext()) {
        return 0;
      }
      current.share(batches.next());
      return BATCH;
    }

    @Override
    public Vector column(int index) {
      return current;
    }

    @Override
    public void close() {}
  }
}
