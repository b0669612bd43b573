package dev.nestedparquet.nrc.testing.eval;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.Type.Primitive;
import dev.nestedparquet.nrc.internal.core.Builtin;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The scalar functions, on values that are not null. */
final class ScalarFunctions {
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
      case ROUND -> roundTo(x, (Long) y, type);
      case TRY_CAST -> Casts.tryCast(x, type);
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
      case ENDS_WITH -> ((String) x).endsWith((String) y);
      case SUBSTRING -> StringFunctions.substring((String) x, (Long) arguments.get(1), (Long) y);
      case TRIM -> StringUtils.strip((String) x, " \t\r\n");
      case REPLACE ->
          "".equals(arguments.get(1))
              ? x
              : ((String) x).replace((String) arguments.get(1), (String) y);
      case LIKE -> StringFunctions.like((String) y).matcher((String) x).matches();
      case MATCHES -> Pattern.compile((String) y).matcher((String) x).find();
      case EXTRACT -> StringFunctions.extract((String) x, (String) arguments.get(1), (Long) y);
      case SPLIT -> StringFunctions.split((String) x, (String) y);
      case JOIN -> StringFunctions.join((List<?>) x, (String) y);
      case YEAR -> (long) ((LocalDate) x).getYear();
      case MONTH -> (long) ((LocalDate) x).getMonthValue();
      case DAY -> (long) ((LocalDate) x).getDayOfMonth();
      case HOUR -> (long) ((Instant) x).atOffset(ZoneOffset.UTC).getHour();
      case MINUTE -> (long) ((Instant) x).atOffset(ZoneOffset.UTC).getMinute();
      case SECOND -> (long) ((Instant) x).atOffset(ZoneOffset.UTC).getSecond();
      case EPOCH_SECONDS -> ((Instant) x).getEpochSecond();
      case TRUNCATE -> truncate((Instant) x, ((String) y).toLowerCase(Locale.ROOT));
      case ADD_DAYS -> addDays((LocalDate) x, (Long) y);
      case SUBTRACT_DATES -> ChronoUnit.DAYS.between((LocalDate) y, (LocalDate) x);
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

  private static LocalDate addDays(LocalDate date, long days) {
    long day = Math.addExact(date.toEpochDay(), days);
    if (day != (int) day) {
      throw new ArithmeticException("overflow: " + day + " days do not fit a date");
    }
    return LocalDate.ofEpochDay(day);
  }

  private static Instant truncate(Instant instant, String unit) {
    LocalDate day = LocalDate.ofInstant(instant, ZoneOffset.UTC);
    LocalDateTime time = LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
    LocalDateTime start =
        switch (unit) {
          case "year" -> day.withDayOfYear(1).atStartOfDay();
          case "quarter" ->
              day.withDayOfMonth(1).with(day.getMonth().firstMonthOfQuarter()).atStartOfDay();
          case "month" -> day.withDayOfMonth(1).atStartOfDay();
          case "week" -> day.with(DayOfWeek.MONDAY).atStartOfDay();
          case "day" -> day.atStartOfDay();
          case "hour" -> time.truncatedTo(ChronoUnit.HOURS);
          case "minute" -> time.truncatedTo(ChronoUnit.MINUTES);
          case "second" -> time.truncatedTo(ChronoUnit.SECONDS);
          default -> throw new IllegalArgumentException("Unknown unit " + unit);
        };
    return start.toInstant(ZoneOffset.UTC);
  }

  private static Object roundTo(Object number, long digits, Type type) {
    int scale = (int) Math.max(-1000, Math.min(1000, digits));
    if (number instanceof Double real) {
      return Double.isFinite(real)
          ? new BigDecimal(real.toString()).setScale(scale, RoundingMode.HALF_UP).doubleValue()
          : real;
    }
    return fit(exact(number).setScale(scale, RoundingMode.HALF_UP), type);
  }

  static Object round(Object number, RoundingMode mode) {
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
    throw new ArithmeticException("overflow: " + number.toPlainString() + " does not fit " + type);
  }
}
