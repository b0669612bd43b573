package dev.nestedparquet.nrc;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/**
 * A type of the query language. Scalars and tuples may be null; bags never are.
 *
 * <p>In Java, an {@code int} is a {@code Long}, a {@code real} a {@code Double}, a {@code decimal}
 * a {@code BigDecimal}, a {@code string} a {@code String}, a {@code bool} a {@code Boolean}, a
 * {@code date} a {@code LocalDate}, a {@code timestamp} an {@code Instant} and a {@code binary} a
 * {@code byte[]}. A tuple is a {@code List} of its fields, and a bag a {@code List} of its
 * elements.
 */
public sealed interface Type extends Serializable {
  /** The scalar types that take no parameters. */
  enum Primitive implements Type {
    INT,
    REAL,
    STRING,
    BOOL,
    DATE,
    TIMESTAMP,
    BINARY,
    /**
     * The type of {@code null} and of the elements of <code>{}</code> until they meet another type.
     * It never appears in a checked program: what is left of it becomes {@code int}.
     */
    UNKNOWN;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** An exact number of {@code precision} digits, {@code scale} of them after the point. */
  record Decimal(int precision, int scale) implements Type {
    public static final int MAX_PRECISION = 38;

    public Decimal {
      if (precision < 1 || precision > MAX_PRECISION || scale < 0 || scale > precision) {
        throw new IllegalArgumentException(
            "decimal(%d, %d) needs a precision from 1 to 38, and a scale from 0 to the precision"
                .formatted(precision, scale));
      }
    }

    @Override
    public String toString() {
      return "decimal(" + precision + ", " + scale + ")";
    }
  }

  /** A field of a tuple. */
  record Field(String name, Type type) implements Serializable {
    @Override
    public String toString() {
      return name + ": " + type;
    }
  }

  /** Named fields, in order. */
  record Tuple(List<Field> fields) implements Type {
    public Tuple {
      fields = List.copyOf(fields);
    }

    public List<String> names() {
      return fields.stream().map(Field::name).toList();
    }

    /** The position of the field with this name, or -1. */
    public int indexOf(String name) {
      for (int i = 0; i < fields.size(); i++) {
        if (fields.get(i).name().equals(name)) {
          return i;
        }
      }
      return -1;
    }

    @Override
    public String toString() {
      return fields.stream().map(Field::toString).collect(joining(", ", "(", ")"));
    }
  }

  /** A collection that keeps duplicates. The elements of an ordered one have positions. */
  record Bag(Type element, boolean ordered) implements Type {
    @Override
    public String toString() {
      return ordered ? "[" + element + "]" : "{" + element + "}";
    }
  }

  static Field field(String name, Type type) {
    return new Field(name, type);
  }

  static Tuple tuple(Field... fields) {
    return new Tuple(List.of(fields));
  }

  /** A bag without order. */
  static Bag bag(Type element) {
    return new Bag(element, false);
  }

  /** An ordered bag. */
  static Bag list(Type element) {
    return new Bag(element, true);
  }

  /** Whether this is neither a tuple nor a bag. */
  default boolean isScalar() {
    return this instanceof Primitive || this instanceof Decimal;
  }

  /** Whether this is a bag, or a tuple with a bag anywhere in it. */
  default boolean holdsBag() {
    return this instanceof Bag
        || (this instanceof Tuple tuple
            && tuple.fields().stream().anyMatch(field -> field.type().holdsBag()));
  }
}
