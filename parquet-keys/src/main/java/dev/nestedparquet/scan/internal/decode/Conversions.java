package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.ScalarType.Kind;
import dev.nestedparquet.schema.internal.FileFault;
import dev.nestedparquet.schema.internal.Leaf;
import dev.nestedparquet.schema.internal.Rebase;
import dev.nestedparquet.schema.internal.Storage;
import dev.nestedparquet.schema.internal.Widening;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import java.util.function.LongUnaryOperator;
import org.apache.parquet.format.Type;

/** Chooses the {@link Conversion} from a column's physical values to the type that is read. */
public final class Conversions {
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;
  private static final long MICROS_PER_DAY = 86_400_000_000L;

  private static final int MAX_DECIMAL_BYTES = 16;

  private Conversions() {}

  /**
   * Whether a column can be read as a type: one that holds all its values, or one that Spark lets a
   * schema give to its physical values, whatever their annotation.
   */
  public static boolean canRead(Leaf leaf, ScalarType wanted) {
    if (Widening.holds(wanted, leaf.type())) {
      return true;
    }
    Type physical = leaf.physicalType();
    boolean integer = physical == Type.INT32 || physical == Type.INT64;
    return switch (wanted.kind()) {
      case TINYINT, SMALLINT, INT, DOUBLE, DATE -> physical == Type.INT32;
      case BIGINT -> integer;
      case DECIMAL -> integer || leaf.storage() == Storage.DECIMAL_BYTES;
      case TIME -> physical == Type.INT64;
      case TIMESTAMP, TIMESTAMP_NTZ ->
          leaf.type().kind() == Kind.TIMESTAMP || leaf.type().kind() == Kind.TIMESTAMP_NTZ;
      case STRING, BINARY ->
          physical == Type.BYTE_ARRAY
              || physical == Type.FIXED_LEN_BYTE_ARRAY
              || physical == Type.INT96;
      default -> false;
    };
  }

  /**
   * Fails unless the column {@linkplain #canRead can be read} as {@code wanted}. As in Spark, a
   * type of another kind than the column's own gets the physical values: a decimal's unscaled
   * digits, a time's count of its unit, a UUID's 16 bytes.
   */
  public static Conversion of(Leaf leaf, ScalarType wanted) {
    if (leaf.storage() == Storage.UNREADABLE_DECIMAL && !leaf.isByteArray()) {
      throw unreadableDecimal();
    }
    if (!canRead(leaf, wanted)) {
      throw new FileFault(
          Code.SCHEMA_MISMATCH,
          "it is %s, and cannot be read as %s".formatted(leaf.type(), wanted));
    }
    Kind stored = leaf.type().kind();
    Conversion own = stored == wanted.kind() ? natural(leaf) : Conversion.NONE;
    Rebase rebase = leaf.rebase();
    Conversion days = rebase == null ? Conversion.NONE : each(rebase::days);
    return switch (wanted.kind()) {
      case TINYINT, SMALLINT -> wrap(wanted);
      case DOUBLE ->
          leaf.physicalType() == Type.INT32
              ? each(value -> Double.doubleToRawLongBits((double) value))
              : natural(leaf);
      case DECIMAL -> decimal(leaf, wanted);
      case DATE -> days;
      case TIME -> stored == Kind.TIME ? own : each(micros -> Math.multiplyExact(micros, 1_000L));
      case TIMESTAMP -> rebase == null ? natural(leaf) : natural(leaf).then(each(rebase::micros));
      case TIMESTAMP_NTZ ->
          stored == Kind.DATE
              ? days.then(each(day -> Math.multiplyExact(day, MICROS_PER_DAY)))
              : natural(leaf);
      default -> own;
    };
  }

  public static FileFault unreadableDecimal() {
    return new FileFault(Code.UNSUPPORTED, "only decimals of 1 to 38 digits are supported");
  }

  /** Keeps the low bits, since some writers store -1 in 8 bits as 255. */
  private static Conversion wrap(ScalarType type) {
    int unused = Vector.unusedBits(type);
    return (vector, count) -> {
      long[] values = vector.values();
      for (int i = 0; i < count; i++) {
        values[i] = values[i] << unused >> unused;
      }
    };
  }

  /** To the column's own type, in the calendar that it was written in, and with all its bits. */
  public static Conversion natural(Leaf leaf) {
    return switch (leaf.storage()) {
      case UNSIGNED_32 -> each(value -> value & 0xFFFF_FFFFL);
      case TIME_MILLIS -> each(value -> Math.multiplyExact(value, 1_000_000L));
      case TIME_MICROS, TIMESTAMP_MILLIS -> each(value -> Math.multiplyExact(value, 1_000L));
      case TIMESTAMP_NANOS -> each(value -> Math.floorDiv(value, 1_000L));
      case TIMESTAMP_INT96 -> eachBytes(Conversions::int96);
      case FLOAT16 -> eachBytes(Conversions::float16);
      case UUID -> eachBytes(Conversions::uuid);
      case DIRECT, OPAQUE, ALWAYS_NULL, UNSIGNED_64, DECIMAL_BYTES, UNREADABLE_DECIMAL ->
          Conversion.NONE;
    };
  }

  private static Conversion decimal(Leaf leaf, ScalarType wanted) {
    Conversion unsigned = leaf.storage() == Storage.UNSIGNED_32 ? natural(leaf) : Conversion.NONE;
    ScalarType physical = leaf.physicalType() == Type.INT32 ? ScalarType.INT : ScalarType.BIGINT;
    ScalarType stored = leaf.type().kind() == Kind.DECIMAL ? leaf.type() : physical;
    return unsigned.then(
        Widening.holds(wanted, stored) ? widenDecimal(leaf, wanted) : checkDecimal(leaf, wanted));
  }

  /** To a decimal that may not hold every value. None is rounded. */
  private static Conversion checkDecimal(Leaf leaf, ScalarType wanted) {
    return eachBytes(
        (out, bytes, value) -> {
          BigDecimal stored =
              new BigDecimal(bigInteger(leaf.storage(), bytes, value), leaf.type().scale());
          BigDecimal scaled = stored.setScale(wanted.scale(), RoundingMode.DOWN);
          if (scaled.compareTo(stored) != 0 || scaled.precision() > wanted.precision()) {
            throw new FileFault(
                Code.SCHEMA_MISMATCH,
                "its value %s does not fit a %s".formatted(stored.toPlainString(), wanted));
          }
          if (!out.holdsBytes()) {
            return scaled.unscaledValue().longValue();
          }
          byte[] unscaled = scaled.unscaledValue().toByteArray();
          return out.store(unscaled, 0, unscaled.length);
        });
  }

  private static Conversion widenDecimal(Leaf leaf, ScalarType wanted) {
    boolean fromBytes = leaf.storage() == Storage.DECIMAL_BYTES;
    BigInteger factor = BigInteger.TEN.pow(wanted.scale() - leaf.type().scale());
    boolean sameScale = factor.equals(BigInteger.ONE);
    if (!Vector.holdsBytes(wanted)) {
      Conversion unscaled = fromBytes ? eachBytes(Conversions::shortDecimal) : Conversion.NONE;
      long multiplier = factor.longValueExact();
      return sameScale
          ? unscaled
          : unscaled.then(each(value -> Math.multiplyExact(value, multiplier)));
    }
    if (fromBytes && sameScale) {
      return leaf.physicalType() == Type.FIXED_LEN_BYTE_ARRAY && leaf.length() <= MAX_DECIMAL_BYTES
          ? Conversion.NONE
          : eachBytes((out, bytes, value) -> trim(bytes, value, MAX_DECIMAL_BYTES));
    }
    return eachBytes(
        (out, bytes, value) -> {
          byte[] scaled = bigInteger(leaf.storage(), bytes, value).multiply(factor).toByteArray();
          return out.store(scaled, 0, scaled.length);
        });
  }

  private static BigInteger bigInteger(Storage storage, byte[] bytes, long value) {
    if (storage == Storage.DECIMAL_BYTES) {
      int length = Vector.length(value);
      return length == 0 ? BigInteger.ZERO : new BigInteger(bytes, Vector.start(value), length);
    }
    BigInteger signed = BigInteger.valueOf(value);
    boolean wrapped = storage == Storage.UNSIGNED_64 && value < 0;
    return wrapped ? signed.add(BigInteger.ONE.shiftLeft(Long.SIZE)) : signed;
  }

  /** The last bytes of a decimal, once it is clear that those before only repeat its sign. */
  private static long trim(byte[] bytes, long reference, int most) {
    int extra = Vector.length(reference) - most;
    if (extra <= 0) {
      return reference;
    }
    int start = Vector.start(reference);
    for (int i = 0; i < extra; i++) {
      if (bytes[start + i] != bytes[start + extra] >> 7) {
        throw new CorruptDataException("a decimal has more digits than its type");
      }
    }
    return Vector.reference(start + extra, most);
  }

  private static long shortDecimal(Vector out, byte[] bytes, long stored) {
    long reference = trim(bytes, stored, Long.BYTES);
    int start = Vector.start(reference);
    int length = Vector.length(reference);
    long value = length == 0 ? 0 : bytes[start];
    for (int i = 1; i < length; i++) {
      value = value << 8 | (bytes[start + i] & 0xFF);
    }
    return value;
  }

  /** Wraps as Spark's reader does, which undoes the overflow of its writer for far dates. */
  private static long int96(Vector out, byte[] bytes, long reference) {
    int start = Vector.start(reference);
    long days = Slice.intAt(bytes, start + Long.BYTES) - JULIAN_DAY_OF_EPOCH;
    return days * MICROS_PER_DAY + Slice.longAt(bytes, start) / 1_000;
  }

  private static long float16(Vector out, byte[] bytes, long reference) {
    int start = Vector.start(reference);
    int bits = (bytes[start] & 0xFF) | (bytes[start + 1] & 0xFF) << 8;
    int exponent = bits >>> 10 & 0x1F;
    int fraction = bits & 0x3FF;
    double magnitude =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1F -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb((double) (fraction | 0x400), exponent - 25);
        };
    return Double.doubleToRawLongBits(bits >>> 15 == 0 ? magnitude : -magnitude);
  }

  private static long uuid(Vector out, byte[] bytes, long reference) {
    ByteBuffer halves = ByteBuffer.wrap(bytes, Vector.start(reference), Vector.length(reference));
    UUID uuid = new UUID(halves.getLong(), halves.getLong());
    byte[] text = uuid.toString().getBytes(StandardCharsets.US_ASCII);
    return out.store(text, 0, text.length);
  }

  private static Conversion each(LongUnaryOperator convert) {
    return eachBytes((out, bytes, value) -> convert.applyAsLong(value));
  }

  private static Conversion eachBytes(ValueConversion convert) {
    return (vector, count) -> {
      byte[] bytes = vector.bytes();
      long[] values = vector.values();
      for (int i = 0; i < count; i++) {
        values[i] = convert.apply(vector, bytes, values[i]);
      }
    };
  }

  @FunctionalInterface
  private interface ValueConversion {
    /** Converts a value that may refer to {@code bytes}; new bytes are stored in {@code out}. */
    long apply(Vector out, byte[] bytes, long value);
  }
}
