package dev.nestedparquet.spark.internal.vector;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayBasedMapData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimeType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.unsafe.types.UTF8String;
import org.apache.spark.unsafe.types.VariantVal;

/** Random types of Spark's, and values of them in Catalyst's form. */
final class RandomValues {
  private static final List<DataType> LEAVES =
      List.of(
          DataTypes.BooleanType,
          DataTypes.ByteType,
          DataTypes.ShortType,
          DataTypes.IntegerType,
          DataTypes.LongType,
          DataTypes.FloatType,
          DataTypes.DoubleType,
          DataTypes.DateType,
          DataTypes.TimestampType,
          DataTypes.TimestampNTZType,
          new TimeType(6),
          DataTypes.createYearMonthIntervalType(),
          DataTypes.createDayTimeIntervalType(),
          DataTypes.createDecimalType(5, 2),
          DataTypes.createDecimalType(18, 0),
          DataTypes.createDecimalType(19, 4),
          DataTypes.createDecimalType(38, 10),
          DataTypes.StringType,
          DataType.fromDDL("STRING COLLATE UTF8_LCASE"),
          DataTypes.BinaryType,
          DataTypes.VariantType);

  private static final double[] ODD_NUMBERS = {
    Double.NaN, Double.longBitsToDouble(0xfff8123400000000L), -0.0, 0, Double.NEGATIVE_INFINITY
  };

  private final Random random;

  RandomValues(Random random) {
    this.random = random;
  }

  StructType struct(int fields, int depth) {
    StructType struct = new StructType();
    for (int i = 0; i < fields; i++) {
      struct =
          random.nextInt(25) == 0
              ? struct.add("f" + i, DataTypes.NullType)
              : struct.add("f" + i, type(depth), random.nextInt(4) > 0);
    }
    return struct;
  }

  private DataType type(int depth) {
    return switch (depth == 0 ? -1 : random.nextInt(9)) {
      case 0, 1 -> struct(random.nextInt(4), depth - 1);
      case 2, 3 -> new ArrayType(type(depth - 1), random.nextInt(4) > 0);
      case 4 -> new MapType(type(depth / 2), type(depth - 1), random.nextInt(4) > 0);
      case 5 -> new Defined(struct(2, depth - 1));
      default -> LEAVES.get(random.nextInt(LEAVES.size()));
    };
  }

  Object value(DataType type, boolean nullable) {
    if (nullable && random.nextInt(5) == 0) {
      return null;
    } else if (type instanceof Defined defined) {
      return value(defined.sqlType(), false);
    } else if (type instanceof StructType struct) {
      return new GenericInternalRow(
          Arrays.stream(struct.fields()).map(f -> value(f.dataType(), f.nullable())).toArray());
    } else if (type instanceof ArrayType array) {
      return array(array.elementType(), array.containsNull(), size());
    } else if (type instanceof MapType map) {
      int size = size();
      return new ArrayBasedMapData(
          array(map.keyType(), false, size), array(map.valueType(), map.valueContainsNull(), size));
    } else if (type instanceof DecimalType decimal) {
      BigInteger digits =
          new BigInteger(random.nextInt(130), random).mod(BigInteger.TEN.pow(decimal.precision()));
      return Decimal.apply(
          new BigDecimal(random.nextBoolean() ? digits : digits.negate(), decimal.scale()),
          decimal.precision(),
          decimal.scale());
    }
    return switch (type.typeName().split("[ (]", -1)[0]) {
      case "void" -> null;
      case "boolean" -> random.nextBoolean();
      case "byte" -> (byte) random.nextInt();
      case "short" -> (short) random.nextInt();
      case "float" -> (float) number();
      case "double" -> number();
      case "string" -> UTF8String.fromBytes(bytes());
      case "binary" -> bytes();
      case "variant" -> new VariantVal(bytes(), bytes());
      default ->
          type.defaultSize() == Integer.BYTES ? (Object) random.nextInt() : random.nextLong();
    };
  }

  private GenericArrayData array(DataType element, boolean nullable, int size) {
    return new GenericArrayData(
        Stream.generate(() -> value(element, nullable)).limit(size).toArray());
  }

  /** Some lists need a second word of null bits. */
  private int size() {
    return random.nextInt(40) == 0 ? 62 + random.nextInt(6) : random.nextInt(4);
  }

  private double number() {
    return random.nextInt(3) == 0
        ? ODD_NUMBERS[random.nextInt(ODD_NUMBERS.length)]
        : random.nextGaussian();
  }

  private byte[] bytes() {
    byte[] bytes = new byte[random.nextInt(random.nextBoolean() ? 10 : 50)];
    random.nextBytes(bytes);
    return bytes;
  }

  /** A user-defined type whose values are those of another. */
  private static final class Defined extends UserDefinedType<Object> {
    private static final long serialVersionUID = 1;

    private final DataType stored;

    Defined(DataType stored) {
      this.stored = stored;
    }

    @Override
    public DataType sqlType() {
      return stored;
    }

    @Override
    public Object serialize(Object value) {
      return value;
    }

    @Override
    public Object deserialize(Object value) {
      return value;
    }

    @Override
    public Class<Object> userClass() {
      return Object.class;
    }
  }
}
