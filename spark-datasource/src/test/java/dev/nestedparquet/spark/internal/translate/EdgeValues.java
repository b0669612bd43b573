package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Random;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;

/** Random values in Catalyst's form, which crowd at the edges of their types. */
final class EdgeValues {
  private static final double[] DOUBLES = {
    0,
    0.5,
    1,
    2.675,
    0.285,
    0.005,
    127.5,
    128,
    128.5,
    32768,
    99999.995,
    0x1p31,
    0x1p31 - 0.5,
    0x1p31 + 0.5,
    0x1p63,
    Double.parseDouble("1e23"),
    1e38,
    Double.MIN_VALUE,
    Double.MAX_VALUE,
    Double.POSITIVE_INFINITY,
    Double.NaN
  };
  private static final String[] PIECES = {
    "a", "b", "ab", "Z", "A", "z", " ", "  ", "@[`{", "\n", "%", "é", "İ", "ß", "Σ", "€", "😀"
  };
  private static final int ASCII_PIECES = 11;

  /** How large the values of a batch are. A kernel may pick its loop by the largest. */
  enum Size {
    SMALL,
    MEDIUM,
    ANY
  }

  private final Random random;
  private final Size size;

  EdgeValues(Random random, Size size) {
    this.random = random;
    this.size = size;
  }

  Object next(DataType declared) {
    if (size != Size.MEDIUM && random.nextInt(10) == 0) {
      return null;
    }
    ScalarType type = SparkTypes.toScalar(declared).orElseThrow();
    return switch (type.kind()) {
      case BOOLEAN -> random.nextBoolean();
      case TINYINT -> (byte) integer(8);
      case SMALLINT -> (short) integer(16);
      case INT -> (int) integer(32);
      case BIGINT -> integer(64);
      case FLOAT -> (float) floating();
      case DOUBLE -> floating();
      case DECIMAL ->
          Decimal.apply(
              new BigDecimal(unscaled(type.precision()), type.scale()),
              type.precision(),
              type.scale());
      case DATE -> size == Size.ANY ? (int) integer(32) : days();
      case TIMESTAMP, TIMESTAMP_NTZ ->
          size == Size.ANY ? integer(64) : days() * 86_400_000_000L + timeOfDay();
      case STRING -> UTF8String.fromBytes(text());
      case BINARY -> text();
      default -> throw new IllegalArgumentException(type.toString());
    };
  }

  private long integer(int bits) {
    if (size == Size.SMALL) {
      return random.nextInt(17) - 8L;
    }
    int dropped = Long.SIZE - (size == Size.MEDIUM ? bits / 2 : bits);
    return switch (random.nextInt(4)) {
      case 0 -> (Long.MAX_VALUE >> dropped) - random.nextInt(2);
      case 1 -> (Long.MIN_VALUE >> dropped) + random.nextInt(2);
      case 2 -> random.nextInt(5) - 2;
      default -> random.nextLong() >> (dropped + random.nextInt(Long.SIZE - dropped));
    };
  }

  private double floating() {
    double magnitude =
        switch (size) {
          case SMALL -> random.nextInt(40) / 8.0;
          case MEDIUM -> random.nextInt(200_000) / 1000.0;
          case ANY ->
              random.nextBoolean()
                  ? DOUBLES[random.nextInt(DOUBLES.length)]
                  : Math.scalb(random.nextDouble(), random.nextInt(160) - 30);
        };
    return random.nextBoolean() ? magnitude : -magnitude;
  }

  private BigInteger unscaled(int precision) {
    int most = Math.min(precision, size == Size.SMALL ? 4 : size == Size.MEDIUM ? 18 : precision);
    BigInteger limit = BigInteger.TEN.pow(random.nextBoolean() ? most : 1 + random.nextInt(most));
    BigInteger magnitude =
        switch (random.nextInt(8)) {
          case 0 -> limit.subtract(BigInteger.ONE);
          case 1 -> limit.shiftRight(1);
          case 2 -> limit.divide(BigInteger.TEN);
          case 3 -> BigInteger.valueOf(random.nextInt(3));
          case 4 ->
              BigInteger.ONE
                  .shiftLeft(new int[] {31, 32, 63, 64, 96}[random.nextInt(5)])
                  .subtract(BigInteger.valueOf(random.nextInt(2)))
                  .mod(limit);
          default -> new BigInteger(130, random).mod(limit);
        };
    return random.nextBoolean() ? magnitude : magnitude.negate();
  }

  /** Around the turn of a month, in a year that may be a century's. */
  private int days() {
    int year =
        size == Size.SMALL
            ? 1968 + random.nextInt(5)
            : 100 * (random.nextInt(30) - 5) + random.nextInt(2);
    return (int) LocalDate.of(year, 1 + random.nextInt(12), 1).toEpochDay() + random.nextInt(5) - 2;
  }

  private long timeOfDay() {
    return random.nextBoolean()
        ? random.nextLong(86_400_000_000L)
        : random.nextInt(48) * 1_800_000_000L - random.nextInt(2);
  }

  /** The largest size has bytes that are no UTF-8, though never a character cut off by the end. */
  private byte[] text() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int left = random.nextInt(size == Size.SMALL ? 4 : 12); left > 0; left--) {
      bytes.writeBytes(
          PIECES[random.nextInt(random.nextInt(6) == 0 ? PIECES.length : ASCII_PIECES)].getBytes(
              StandardCharsets.UTF_8));
      if (size == Size.ANY && random.nextInt(8) == 0) {
        bytes.writeBytes(new byte[] {(byte) (0x80 + random.nextInt(0x80)), 'a', 'b', 'c'});
      }
    }
    return bytes.toByteArray();
  }
}
