package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.ScalarType.Kind;
import dev.nestedparquet.schema.internal.Leaf;
import dev.nestedparquet.schema.internal.Storage;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import java.util.function.LongUnaryOperator;

/** Chooses the {@link Conversion} from a column's physical values to the type that is read. */
public final class Conversions {
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;
  private static final long MICROS_PER_DAY = 86_400_000_000L;

  private Conversions() {}

  /** Fails unless {@code wanted} is the column's own type, or holds every value of it. */
  public static Conversion of(Leaf leaf, ScalarType wanted) {
    if (leaf.storage() == Storage.UNREADABLE_DECIMAL) {
      throw new CorruptDataException("only decimals of 1 to 38 digits are supported");
    }
    ScalarType stored = leaf.type();
    if (stored.kind() == Kind.DECIMAL && wanted.kind() == Kind.DECIMAL && widens(stored, wanted)) {
      return decimal(leaf, wanted);
    }
    if (sameEncoding(stored, wanted)) {
      return natural(leaf);
    }
    if (stored.isIntegral() && stored.kind() != Kind.BIGINT && wanted.kind() == Kind.DOUBLE) {
      return each(value -> Double.doubleToRawLongBits((double) value));
    }
    throw new CorruptDataException(
        "it is %s in this file, but %s in the schema that is read".formatted(stored, wanted));
  }

  private static boolean sameEncoding(ScalarType stored, ScalarType wanted) {
    return stored.equals(wanted)
        || stored.kind() == Kind.VOID
        || (stored.isIntegral()
            && wanted.isIntegral()
            && stored.kind().compareTo(wanted.kind()) < 0)
        || (stored.kind() == Kind.FLOAT && wanted.kind() == Kind.DOUBLE)
        || (isText(stored) && isText(wanted));
  }

  private static boolean isText(ScalarType type) {
    return type.kind() == Kind.STRING || type.kind() == Kind.BINARY;
  }

  private static boolean widens(ScalarType stored, ScalarType wanted) {
    return wanted.scale() >= stored.scale()
        && wanted.precision() - wanted.scale() >= stored.precision() - stored.scale();
  }

  private static Conversion natural(Leaf leaf) {
    return switch (leaf.storage()) {
      case UNSIGNED_32 -> each(value -> value & 0xFFFF_FFFFL);
      case TIME_MILLIS -> each(value -> Math.multiplyExact(value, 1_000_000L));
      case TIME_MICROS, TIMESTAMP_MILLIS -> each(value -> Math.multiplyExact(value, 1_000L));
      case TIMESTAMP_NANOS -> each(value -> Math.floorDiv(value, 1_000L));
      case TIMESTAMP_INT96 -> eachBytes(Conversions::int96);
      case FLOAT16 -> eachBytes(Conversions::float16);
      case UUID -> eachBytes(Conversions::uuid);
      case DIRECT, OPAQUE, UNSIGNED_64, DECIMAL_BYTES, UNREADABLE_DECIMAL -> Conversion.NONE;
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
      return Conversion.NONE;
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

  private static long shortDecimal(Vector out, byte[] bytes, long reference) {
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
