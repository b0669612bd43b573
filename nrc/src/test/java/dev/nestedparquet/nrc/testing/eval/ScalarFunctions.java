package dev.nestedparquet.nrc.testing.eval;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.Type.Primitive;
import dev.nestedparquet.nrc.internal.core.Builtin;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The scalar functions and casts, on values that are not null. */
final class ScalarFunctions {
  private static final DateTimeFormatter TIMESTAMP =
      new DateTimeFormatterBuilder()
          .appendPattern("uuuu-MM-dd HH:mm:ss")
          .appendFraction(ChronoField.NANO_OF_SECOND, 0, 6, true)
          .toFormatter(Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private ScalarFunctions() {}

  static @Nullable Object apply(Builtin function, List<Object> arguments, Type type) {
    Object x = arguments.get(0);
    Object y = arguments.get(arguments.size() - 1);
    return switch (function) {
      case ADD, SUBTRACT, MULTIPLY, REMAINDER, NEGATE, ABS -> arithmetic(function, x, y, type);
      case DIVIDE -> (Double) y == 0 ? null : (Object) ((Double) x / (Double) y);
      case EQUAL -> ValueOrder.compare(x, y) == 0;
      case NOT_EQUAL -> ValueOrder.compare(x, y) != 0;
      case LESS -> ValueOrder.compare(x, y) < 0;
      case LESS_OR_EQUAL -> ValueOrder.compare(x, y) <= 0;
      case GREATER -> ValueOrder.compare(x, y) > 0;
      case GREATER_OR_EQUAL -> ValueOrder.compare(x, y) >= 0;
      case NOT -> !(Boolean) x;
      case FLOOR -> round(x, RoundingMode.FLOOR);
      case CEIL -> round(x, RoundingMode.CEILING);
      case SQRT -> Math.sqrt((Double) x);
      case POW -> StrictMath.pow((Double) x, (Double) y);
      case EXP -> StrictMath.exp((Double) x);
      case SIN -> Math.sin((Double) x);
      case COS -> Math.cos((Double) x);
      case SINH -> Math.sinh((Double) x);
      case COSH -> Math.cosh((Double) x);
      case LN -> (Double) x <= 0 ? null : (Object) StrictMath.log((Double) x);
      case LOWER -> ((String) x).toLowerCase(Locale.ROOT);
      case UPPER -> ((String) x).toUpperCase(Locale.ROOT);
      case LENGTH ->
          x instanceof String text ? text.codePoints().count() : (long) ((byte[]) x).length;
      case CONCAT -> arguments.stream().map(String.class::cast).collect(Collectors.joining());
      case CONTAINS -> ((String) x).contains((String) y);
      case STARTS_WITH -> ((String) x).startsWith((String) y);
      case LIKE -> like((String) y).matcher((String) x).matches();
      case YEAR -> (long) ((LocalDate) x).getYear();
      case MONTH -> (long) ((LocalDate) x).getMonthValue();
      case DAY -> (long) ((LocalDate) x).getDayOfMonth();
      case AND, OR, COALESCE, IS_NULL, LEAST, GREATEST ->
          throw new IllegalArgumentException(function + " has rules of its own for null");
    };
  }

  private static @Nullable Object arithmetic(Builtin operator, Object x, Object y, Type type) {
    if (operator == Builtin.REMAINDER && ((Number) y).doubleValue() == 0) {
      return null;
    } else if (x instanceof Double a && y instanceof Double b) {
      return switch (operator) {
        case ADD -> a + b;
        case SUBTRACT -> a - b;
        case MULTIPLY -> a * b;
        case REMAINDER -> a % b;
        case NEGATE -> -a;
        default -> Math.abs(a);
      };
    }
    BigDecimal a = exact(x);
    BigDecimal b = exact(y);
    return fit(
        switch (operator) {
          case ADD -> a.add(b);
          case SUBTRACT -> a.subtract(b);
          case MULTIPLY -> a.multiply(b);
          case REMAINDER -> a.remainder(b);
          case NEGATE -> a.negate();
          default -> a.abs();
        },
        type);
  }

  static Object cast(Object value, Type type) {
    if (type == Primitive.STRING) {
      return text(value);
    } else if (type == Primitive.DATE) {
      return LocalDate.ofInstant((Instant) value, ZoneOffset.UTC);
    } else if (value instanceof Boolean truth) {
      return cast(truth ? 1L : 0L, type);
    } else if (value instanceof String text) {
      return type == Primitive.INT ? (Object) Long.parseLong(text.trim()) : parseReal(text.trim());
    } else if (type == Primitive.REAL) {
      return ((Number) value).doubleValue();
    }
    return type == Primitive.INT ? round(value, RoundingMode.DOWN) : fit(exact(value), type);
  }

  private static Object parseReal(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "nan" -> Double.NaN;
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> Double.parseDouble(text);
    };
  }

  private static String text(Object value) {
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    } else if (value instanceof Instant instant) {
      return TIMESTAMP.format(instant);
    }
    return value instanceof byte[] bytes ? new String(bytes, UTF_8) : value.toString();
  }

  private static Object round(Object number, RoundingMode mode) {
    return fit(exact(number).setScale(0, mode), Primitive.INT);
  }

  static BigDecimal exact(Object number) {
    if (number instanceof Double real) {
      if (!Double.isFinite(real)) {
        throw new ArithmeticException("overflow: " + real + " is not an int");
      }
      return new BigDecimal(real);
    }
    return number instanceof Long whole ? BigDecimal.valueOf(whole) : (BigDecimal) number;
  }

  /** The number as an int or a decimal, rounded half up. */
  static Object fit(BigDecimal number, Type type) {
    if (type instanceof Type.Decimal decimal) {
      BigDecimal rounded = number.setScale(decimal.scale(), RoundingMode.HALF_UP);
      if (rounded.precision() <= decimal.precision()) {
        return rounded;
      }
    } else if (number.toBigInteger().bitLength() < Long.SIZE) {
      return number.longValue();
    }
    throw new ArithmeticException("overflow: " + number + " does not fit " + type);
  }

  private static Pattern like(String pattern) {
    StringBuilder regex = new StringBuilder();
    boolean escaped = false;
    for (int c : pattern.codePoints().toArray()) {
      boolean special = c == '%' || c == '_' || c == '\\';
      if (escaped && !special) {
        break;
      } else if (escaped || !special) {
        regex.append(Pattern.quote(Character.toString(c)));
        escaped = false;
      } else if (c == '\\') {
        escaped = true;
      } else {
        regex.append(c == '%' ? ".*" : ".");
      }
    }
    if (escaped) {
      throw new IllegalArgumentException("In a pattern, only %, _ or \\ may follow \\: " + pattern);
    }
    return Pattern.compile(regex.toString(), Pattern.DOTALL);
  }
}
