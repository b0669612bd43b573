package dev.nestedparquet.bridge.internal.local;

import java.util.function.IntFunction;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarMap;
import org.apache.spark.unsafe.types.UTF8String;

/** One scalar field of some rows, as a column. It copies nothing. */
final class FieldVector extends ColumnVector {
  private final int field;
  private final IntFunction<InternalRow> rows;

  FieldVector(DataType type, int field, IntFunction<InternalRow> rows) {
    super(type);
    this.field = field;
    this.rows = rows;
  }

  @Override
  public void close() {}

  @Override
  public boolean hasNull() {
    return true;
  }

  @Override
  public int numNulls() {
    throw new UnsupportedOperationException("The nulls are not counted");
  }

  @Override
  public boolean isNullAt(int row) {
    return rows.apply(row).isNullAt(field);
  }

  @Override
  public boolean getBoolean(int row) {
    return rows.apply(row).getBoolean(field);
  }

  @Override
  public byte getByte(int row) {
    return rows.apply(row).getByte(field);
  }

  @Override
  public short getShort(int row) {
    return rows.apply(row).getShort(field);
  }

  @Override
  public int getInt(int row) {
    return rows.apply(row).getInt(field);
  }

  @Override
  public long getLong(int row) {
    return rows.apply(row).getLong(field);
  }

  @Override
  public float getFloat(int row) {
    return rows.apply(row).getFloat(field);
  }

  @Override
  public double getDouble(int row) {
    return rows.apply(row).getDouble(field);
  }

  @Override
  public Decimal getDecimal(int row, int precision, int scale) {
    return rows.apply(row).getDecimal(field, precision, scale);
  }

  @Override
  public UTF8String getUTF8String(int row) {
    return rows.apply(row).getUTF8String(field);
  }

  @Override
  public byte[] getBinary(int row) {
    return rows.apply(row).getBinary(field);
  }

  @Override
  public ColumnarArray getArray(int row) {
    throw notScalar();
  }

  @Override
  public ColumnarMap getMap(int row) {
    throw notScalar();
  }

  @Override
  public ColumnVector getChild(int index) {
    throw notScalar();
  }

  private UnsupportedOperationException notScalar() {
    return new UnsupportedOperationException("A column of " + dataType() + " has no parts");
  }
}
