package dev.nestedparquet.schema;

import java.util.Locale;

/**
 * The type of a single value, as Spark's own reader would give it.
 *
 * @param precision the digits of a decimal; 0 for other kinds
 * @param scale those of them that follow the point
 */
public record ScalarType(Kind kind, int precision, int scale) implements FieldType {
  public static final ScalarType BOOLEAN = of(Kind.BOOLEAN);
  public static final ScalarType INT = of(Kind.INT);
  public static final ScalarType BIGINT = of(Kind.BIGINT);
  public static final ScalarType DOUBLE = of(Kind.DOUBLE);
  public static final ScalarType STRING = of(Kind.STRING);

  /** The kinds of value, by their SQL names. Later releases may add more. */
  public enum Kind {
    BOOLEAN,
    TINYINT,
    SMALLINT,
    INT,
    BIGINT,
    FLOAT,
    DOUBLE,
    DECIMAL,
    DATE,
    TIME,
    TIMESTAMP,
    TIMESTAMP_NTZ,
    STRING,
    BINARY,
    /** Always null. */
    VOID
  }

  public static ScalarType of(Kind kind) {
    return new ScalarType(kind, 0, 0);
  }

  public static ScalarType decimal(int precision, int scale) {
    return new ScalarType(Kind.DECIMAL, precision, scale);
  }

  public boolean isIntegral() {
    return kind == Kind.TINYINT || kind == Kind.SMALLINT || kind == Kind.INT || kind == Kind.BIGINT;
  }

  public boolean isFloatingPoint() {
    return kind == Kind.FLOAT || kind == Kind.DOUBLE;
  }

  @Override
  public String toString() {
    String name = kind.name().toLowerCase(Locale.ROOT);
    return kind == Kind.DECIMAL ? name + "(" + precision + "," + scale + ")" : name;
  }
}
