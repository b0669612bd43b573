package dev.nestedparquet.jointree.internal.arrow;

import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.util.List;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.BitVectorHelper;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;

/** Our fields and vectors as Arrow's. */
final class ArrowColumns {
  private static final int DECIMAL_BITS = 128;

  private final BatchReader batch;
  private final int rows;
  private int nextColumn;

  private ArrowColumns(BatchReader batch, int rows) {
    this.batch = batch;
    this.rows = rows;
  }

  static Schema schema(List<OutputField> fields) {
    return new Schema(fields.stream().map(ArrowColumns::field).toList());
  }

  /** Writes a batch whose columns are the fields' {@link OutputField#expressions}. */
  static void write(List<OutputField> fields, BatchReader batch, int rows, VectorSchemaRoot root) {
    root.getFieldVectors().forEach(FieldVector::reset);
    new ArrowColumns(batch, rows).write(fields, root.getFieldVectors());
    root.setRowCount(rows);
  }

  private static Field field(OutputField field) {
    if (field instanceof OutputField.Struct struct) {
      FieldType type = new FieldType(field.nullable(), ArrowType.Struct.INSTANCE, null);
      return new Field(field.name(), type, schema(struct.fields()).getFields());
    }
    return new Field(
        field.name(), new FieldType(field.nullable(), type(field.scalar().type()), null), null);
  }

  private static ArrowType type(ScalarType type) {
    return switch (type.kind()) {
      case BOOLEAN -> ArrowType.Bool.INSTANCE;
      case TINYINT -> new ArrowType.Int(Byte.SIZE, true);
      case SMALLINT -> new ArrowType.Int(Short.SIZE, true);
      case INT -> new ArrowType.Int(Integer.SIZE, true);
      case BIGINT -> new ArrowType.Int(Long.SIZE, true);
      case FLOAT -> new ArrowType.FloatingPoint(FloatingPointPrecision.SINGLE);
      case DOUBLE -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
      case DECIMAL -> new ArrowType.Decimal(type.precision(), type.scale(), DECIMAL_BITS);
      case DATE -> new ArrowType.Date(DateUnit.DAY);
      case TIME -> new ArrowType.Time(TimeUnit.NANOSECOND, Long.SIZE);
      case TIMESTAMP -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, "UTC");
      case TIMESTAMP_NTZ -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, null);
      case STRING -> ArrowType.Utf8.INSTANCE;
      case BINARY -> ArrowType.Binary.INSTANCE;
      case VOID -> ArrowType.Null.INSTANCE;
    };
  }

  private void write(List<OutputField> fields, List<FieldVector> targets) {
    for (int i = 0; i < fields.size(); i++) {
      Vector source = batch.column(nextColumn++);
      FieldVector target = targets.get(i);
      if (fields.get(i) instanceof OutputField.Struct struct) {
        writePresence(source, (StructVector) target);
        write(struct.fields(), target.getChildrenFromFields());
      } else if (target instanceof BaseVariableWidthVector bytes) {
        writeBytes(source, bytes);
      } else if (target instanceof BaseFixedWidthVector fixed) {
        writeFixed(source, fixed);
      }
    }
  }

  private void writePresence(Vector present, StructVector target) {
    for (int row = 0; row < rows; row++) {
      if (present.values()[row] == 1) {
        target.setIndexDefined(row);
      }
    }
  }

  private void writeBytes(Vector source, BaseVariableWidthVector target) {
    for (int row = 0; row < rows; row++) {
      if (!source.nulls()[row]) {
        long value = source.values()[row];
        target.setSafe(row, source.bytes(), Vector.start(value), Vector.length(value));
      }
    }
  }

  private static void writeDecimal(Vector source, int row, DecimalVector target) {
    if (source.holdsBytes()) {
      target.setBigEndian(row, source.copyOfBytes(row));
    } else {
      target.set(row, source.values()[row]);
    }
  }

  private void writeFixed(Vector source, BaseFixedWidthVector target) {
    while (target.getValueCapacity() < rows) {
      target.reAlloc();
    }
    boolean isFloat = source.type().kind() == ScalarType.Kind.FLOAT;
    ArrowBuf data = target.getDataBuffer();
    int width = target.getTypeWidth();
    for (int row = 0; row < rows; row++) {
      if (source.nulls()[row]) {
        continue;
      }
      long value = source.values()[row];
      long at = (long) row * width;
      BitVectorHelper.setBit(target.getValidityBuffer(), row);
      switch (width) {
        case Long.BYTES -> data.setLong(at, value);
        case Integer.BYTES ->
            data.setInt(
                at,
                isFloat
                    ? Float.floatToRawIntBits((float) Double.longBitsToDouble(value))
                    : (int) value);
        case Short.BYTES -> data.setShort(at, (int) value);
        case Byte.BYTES -> data.setByte(at, (int) value);
        case DecimalVector.TYPE_WIDTH -> writeDecimal(source, row, (DecimalVector) target);
        default -> ((BitVector) target).set(row, (int) value);
      }
    }
  }
}
