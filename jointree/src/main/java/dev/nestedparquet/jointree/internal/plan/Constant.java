package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * A constant, encoded as in a {@link Vector}.
 *
 * @param bits the value, unless the type is held as bytes
 * @param hex the bytes, if it is; as text, so that literals compare by value
 */
public record Constant(ScalarType type, boolean isNull, long bits, String hex) implements ScanTerm {
  public static final Constant TRUE = of(ScalarType.BOOLEAN, 1);
  public static final Constant FALSE = of(ScalarType.BOOLEAN, 0);

  public static Constant of(ScalarType type, long bits) {
    return new Constant(type, false, bits, "");
  }

  public static Constant ofDouble(ScalarType type, double value) {
    return of(type, Double.doubleToLongBits(value));
  }

  public static Constant ofBytes(ScalarType type, byte[] bytes) {
    return new Constant(type, false, 0, HexFormat.of().formatHex(bytes));
  }

  public static Constant ofDecimal(ScalarType type, BigDecimal value) {
    BigInteger unscaled = value.setScale(type.scale(), RoundingMode.UNNECESSARY).unscaledValue();
    return Vector.holdsBytes(type)
        ? ofBytes(type, unscaled.toByteArray())
        : of(type, unscaled.longValueExact());
  }

  public static Constant ofNull(ScalarType type) {
    return new Constant(type, true, 0, "");
  }

  @Override
  public FieldType fieldType() {
    return type;
  }

  @Override
  public boolean nullable() {
    return isNull;
  }

  @Override
  public boolean canFail() {
    return false;
  }

  public byte[] bytes() {
    return HexFormat.of().parseHex(hex);
  }

  /** A vector that holds this value {@code count} times. */
  public Vector repeat(int count) {
    Vector vector = new Vector(type, count);
    byte[] bytes = bytes();
    Arrays.fill(vector.values(), vector.holdsBytes() ? vector.store(bytes, 0, bytes.length) : bits);
    if (isNull) {
      Arrays.fill(vector.writableNulls(), true);
    }
    return vector;
  }

  @Override
  public String toString() {
    if (isNull) {
      return "NULL";
    }
    return switch (type.kind()) {
      case BOOLEAN -> bits == 0 ? "false" : "true";
      case FLOAT, DOUBLE -> Double.toString(Double.longBitsToDouble(bits));
      case DECIMAL -> repeat(1).decimal(0).toPlainString();
      case DATE -> "DATE '" + LocalDate.ofEpochDay(bits) + "'";
      case STRING -> "'" + new String(bytes(), StandardCharsets.UTF_8) + "'";
      case BINARY -> "X'" + hex + "'";
      default -> Long.toString(bits);
    };
  }
}
