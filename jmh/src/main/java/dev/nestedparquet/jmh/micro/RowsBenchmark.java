package dev.nestedparquet.jmh.micro;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.vector.UnsafeRows;
import dev.nestedparquet.spark.internal.vector.VectorView;
import java.util.Collections;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** From a batch to Spark's rows, for each row: by Spark's generated projection, and in bulk. */
@OperationsPerInvocation(Micro.VALUES)
public class RowsBenchmark extends Micro {
  private static final String FLAT =
      "a LONG, b LONG, c LONG, d LONG, e LONG, f LONG,"
          + " g STRING, h STRING, i STRING, j STRING, k STRING, l STRING";
  private static final String NESTED =
      "id LONG, device STRUCT<kind: STRING, version: INT>, scores ARRAY<DOUBLE>,"
          + " params ARRAY<STRUCT<key: STRING, value: STRUCT<text: STRING, number: LONG>>>";
  private static final int CHILDREN = 8;

  /** The last has the nested rows, each beside eight children. */
  @Param({"flat", "nested", "repeated"})
  public String shape = "";

  private final Random random = new Random(1);
  private StructType schema = new StructType();
  private ColumnarBatch batch = new ColumnarBatch(new VectorView[0]);
  private UnsafeProjection projection = UnsafeProjection.create(schema);

  @Setup
  public void fillBatch() {
    schema = StructType.fromDDL(shape.equals("flat") ? FLAT : NESTED);
    projection = UnsafeProjection.create(schema);
    FieldType type = SparkTypes.stored(schema).orElseThrow();
    Vector records = new Vector(type, BATCH);
    IntStream.range(0, BATCH).forEach(row -> fill(records, row));
    int run = shape.equals("repeated") ? CHILDREN : 1;
    Vector rows = new Vector(type, BATCH);
    rows.gather(records, IntStream.range(0, BATCH).map(row -> row / run).toArray(), BATCH);
    VectorView[] views = new VectorView[schema.size()];
    for (int i = 0; i < views.length; i++) {
      views[i] = new VectorView(schema.fields()[i].dataType());
      views[i].show(rows.field(i));
    }
    batch = new ColumnarBatch(views, BATCH);
  }

  private void fill(Vector vector, int row) {
    if (vector.fieldType() instanceof FieldType.Struct struct) {
      IntStream.range(0, struct.fields().size()).forEach(i -> fill(vector.field(i), row));
    } else if (vector.fieldType() instanceof FieldType.Repeated) {
      long list = vector.addElements(random.nextInt(10));
      vector.values()[row] = list;
      IntStream.range(0, Vector.length(list))
          .forEach(i -> fill(vector.elements(), Vector.start(list) + i));
    } else if (vector.holdsBytes()) {
      byte[] text = new byte[4 + random.nextInt(12)];
      vector.values()[row] = vector.store(text, 0, text.length);
    } else {
      vector.values()[row] = random.nextInt();
    }
  }

  @Benchmark
  public long projection() {
    long bytes = 0;
    for (int i = 0; i < VALUES; i++) {
      bytes += projection.apply(batch.getRow(i % BATCH)).getSizeInBytes();
    }
    return bytes;
  }

  @Benchmark
  public long inBulk() {
    UnsafeRows rows =
        new UnsafeRows(Collections.nCopies(VALUES / BATCH, batch).iterator(), schema, count -> {});
    long bytes = 0;
    while (rows.hasNext()) {
      bytes += rows.next().getSizeInBytes();
    }
    return bytes;
  }
}
