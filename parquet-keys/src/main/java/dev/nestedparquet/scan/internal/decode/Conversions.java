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
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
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
   * schema give to the same bytes.
   */
  public static boolean canRead(Leaf leaf, ScalarType wanted) {
    return Widening.holds(wanted, leaf.type())
        || isTimestamp(leaf.type(), wanted)
        || isRelabelled(leaf, wanted);
  }

  /** Fails unless the column {@linkplain #canRead can be read} as {@code wanted}. */
  public static Conversion of(Leaf leaf, ScalarType wanted) {
    ScalarType stored = leaf.type();
    if (leaf.storage() == Storage.UNREADABLE_DECIMAL) {
      throw new FileFault(Code.UNSUPPORTED, "only decimals of 1 to 38 digits are supported");
    }
    if (!canRead(leaf, wanted)) {
      throw new FileFault(
          Code.SCHEMA_MISMATCH, "it is %s, and cannot be read as %s".formatted(stored, wanted));
    }
    if (!Widening.holds(wanted, stored) && !isTimestamp(stored, wanted)) {
      return relabel(leaf, wanted);
    }
    Rebase rebase = leaf.rebase();
    Conversion own = natural(leaf);
    if (stored.kind() == Kind.DATE) {
      Conversion days = rebase == null ? own : each(rebase::days);
      return wanted.kind() == Kind.DATE
          ? days
          : days.then(each(day -> Math.multiplyExact(day, MICROS_PER_DAY)));
    }
    return switch (wanted.kind()) {
      case TIMESTAMP -> rebase == null ? own : own.then(each(rebase::micros));
      case DECIMAL -> own.then(decimal(leaf, wanted));
      case DOUBLE ->
          stored.isIntegral() ? each(value -> Double.doubleToRawLongBits((double) value)) : own;
      default -> own;
    };
  }

  private static boolean isTimestamp(ScalarType... types) {
    return Arrays.stream(types)
        .allMatch(type -> type.kind() == Kind.TIMESTAMP || type.kind() == Kind.TIMESTAMP_NTZ);
  }

  private static boolean isRelabelled(Leaf leaf, ScalarType wanted) {
    Type physical = leaf.physicalType();
    ScalarType stored = leaf.type();
    return switch (wanted.kind()) {
      case TINYINT, SMALLINT, INT ->
          physical == Type.INT32 && (stored.isIntegral() || stored.kind() == Kind.DATE);
      case BIGINT -> physical == Type.INT64 && (isTimestamp(stored) || stored.kind() == Kind.TIME);
      case DATE -> stored.kind() == Kind.INT;
      case TIME -> physical == Type.INT64 && stored.kind() == Kind.BIGINT;
      case STRING -> stored.kind() == Kind.BINARY;
      default -> false;
    };
  }

  private static Conversion relabel(Leaf leaf, ScalarType wanted) {
    int spareBits =
        switch (wanted.kind()) {
          case TINYINT -> Long.SIZE - Byte.SIZE;
          case SMALLINT -> Long.SIZE - Short.SIZE;
          case INT -> Long.SIZE - Integer.SIZE;
          default -> 0;
        };
    if (spareBits == 0) {
      return wanted.kind() == Kind.TIME
          ? each(micros -> Math.multiplyExact(micros, 1_000L))
          : Conversion.NONE;
    }
    return natural(leaf)
        .then(
            each(
                value -> {
                  if (value << spareBits >> spareBits != value) {
                    throw new FileFault(
                        Code.SCHEMA_MISMATCH,
                        "its value %d does not fit a %s".formatted(value, wanted));
                  }
                  return value;
                }));
  }

  /** To the column's own type, in the calendar that it was written in. */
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
