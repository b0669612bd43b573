package dev.nestedparquet.spark.internal.vector;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.ListTypes;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarMap;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Vector} as Spark's. One final class serves every type, so the calls in Spark's generated
 * loops inline to array reads.
 */
public final class VectorView extends ColumnVector {
  private static final Vector NOTHING = new Vector(ListTypes.VOID, 0);

  /** A struct's fields, a variant's two parts, a list's elements, or a map's keys and values. */
  private final VectorView[] children;

  private Vector vector = NOTHING;
  private long[] values = {};
  private boolean[] nulls = {};

  public VectorView(DataType type) {
    super(SparkTypes.underlying(type));
    children =
        SparkTypes.parts(dataType()).stream().map(VectorView::new).toArray(VectorView[]::new);
  }

  Vector vector() {
    return vector;
  }

  /** Shows a new batch. */
  public void show(Vector batch) {
    vector = batch;
    values = batch.values();
    nulls = batch.nulls();
    if (children.length == 0 || batch.isVoid()) {
      return;
    }
    if (dataType() instanceof ArrayType) {
      children[0].show(batch.elements());
      return;
    }
    Vector struct = dataType() instanceof MapType ? batch.elements() : batch;
    for (int i = 0; i < children.length; i++) {
      children[i].show(struct.field(i));
    }
  }

  @Override
  public boolean isNullAt(int row) {
    return nulls[row];
  }

  /** It may count slots past the last row too, as a vector does not know how many are in use. */
  @Override
  public int numNulls() {
    return vector.mayHaveNulls()
        ? (int) IntStream.range(0, nulls.length).filter(this::isNullAt).count()
        : 0;
  }

  @Override
  public boolean hasNull() {
    return vector.mayHaveNulls();
  }

  @Override
  public boolean getBoolean(int row) {
    return values[row] != 0;
  }

  @Override
  public byte getByte(int row) {
    return (byte) values[row];
  }

  @Override
  public short getShort(int row) {
    return (short) values[row];
  }

  @Override
  public int getInt(int row) {
    return (int) values[row];
  }

  @Override
  public long getLong(int row) {
    return values[row];
  }

  @Override
  public float getFloat(int row) {
    return (float) getDouble(row);
  }

  @Override
  public double getDouble(int row) {
    return Double.longBitsToDouble(values[row]);
  }

  @Override
  public @Nullable Decimal getDecimal(int row, int precision, int scale) {
    if (nulls[row]) {
      return null;
    }
    return vector.holdsBytes()
        ? Decimal.apply(vector.decimal(row), precision, scale)
        : Decimal.createUnsafe(values[row], precision, scale);
  }

  @Override
  public @Nullable UTF8String getUTF8String(int row) {
    long value = values[row];
    return nulls[row]
        ? null
        : UTF8String.fromBytes(vector.bytes(), Vector.start(value), Vector.length(value));
  }

  @Override
  public byte @Nullable [] getBinary(int row) {
    return nulls[row] ? null : vector.copyOfBytes(row);
  }

  @Override
  public ColumnVector getChild(int ordinal) {
    return children[ordinal];
  }

  @Override
  public @Nullable ColumnarArray getArray(int row) {
    long list = values[row];
    return nulls[row]
        ? null
        : new ColumnarArray(children[0], Vector.start(list), Vector.length(list));
  }

  @Override
  public @Nullable ColumnarMap getMap(int row) {
    long map = values[row];
    return nulls[row]
        ? null
        : new ColumnarMap(children[0], children[1], Vector.start(map), Vector.length(map));
  }

  /** Spark calls this after each batch, but the view serves the next one too. */
  @Override
  public void closeIfFreeable() {}

  @Override
  public void close() {}
}
