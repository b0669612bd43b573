package dev.nestedparquet.nrc.internal.core;

import static dev.nestedparquet.nrc.Type.Primitive.BOOL;
import static dev.nestedparquet.nrc.Type.Primitive.DATE;
import static dev.nestedparquet.nrc.Type.Primitive.INT;
import static dev.nestedparquet.nrc.Type.Primitive.REAL;
import static dev.nestedparquet.nrc.Type.Primitive.STRING;
import static dev.nestedparquet.nrc.Type.Primitive.TIMESTAMP;
import static dev.nestedparquet.nrc.internal.core.Builtin.Failure.BAD_ARGUMENT;
import static dev.nestedparquet.nrc.internal.core.Builtin.Failure.BAD_VALUE;
import static dev.nestedparquet.nrc.internal.core.Builtin.Failure.NEVER;
import static dev.nestedparquet.nrc.internal.core.Builtin.Failure.OVERFLOW;

import dev.nestedparquet.nrc.Type;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The operators and functions that work on one row. Each is declared here with its name, when it
 * can fail and, if they are fixed, the types of its result and its parameters. The checker lets
 * programs call every named function with fixed types, and the engine must translate each constant.
 *
 * <p>Each gives null for a null argument unless noted. Arguments have already been cast as noted,
 * so a back end never converts a number.
 */
@SuppressWarnings("ImmutableEnumChecker") // Types and the lists of them are immutable.
public enum Builtin {
  /**
   * Two ints, two reals, or two decimals. The decimals may differ in precision and scale, and the
   * call's type is the one that Spark gives.
   */
  ADD("+", OVERFLOW),
  SUBTRACT("-", OVERFLOW),
  MULTIPLY("*", OVERFLOW),
  /** Arguments as for {@link #ADD}. Null for a zero divisor; has the sign of its left side. */
  REMAINDER("%", NEVER),
  /** Null for a zero divisor. */
  DIVIDE("/", NEVER, REAL, REAL, REAL),
  /** Any number, to the same type. Fails on the smallest int. */
  NEGATE("negate", OVERFLOW),
  ABS("abs", OVERFLOW),

  /**
   * Two scalars of one type; tuple comparisons are spelt out field by field. NaN equals itself and
   * is above every number, -0.0 equals 0.0, and strings compare by their UTF-8 bytes.
   */
  EQUAL("==", NEVER),
  NOT_EQUAL("!=", NEVER),
  LESS("<", NEVER),
  LESS_OR_EQUAL("<=", NEVER),
  GREATER(">", NEVER),
  GREATER_OR_EQUAL(">=", NEVER),

  /** Two bools, three-valued. The right side cannot fail where the left side decides. */
  AND("&&", NEVER),
  OR("||", NEVER),
  NOT("not", NEVER),

  /** A real or a decimal, to an int. Fails if the result is NaN or does not fit. */
  FLOOR("floor", BAD_VALUE),
  CEIL("ceil", BAD_VALUE),
  /**
   * Any number and an int of digits, to the same kind of number. Halves go away from zero, and a
   * real counts as the decimal that it prints as.
   */
  ROUND("round", OVERFLOW),
  /** As in IEEE 754. */
  SQRT("sqrt", NEVER, REAL, REAL),
  POW("pow", NEVER, REAL, REAL, REAL),
  EXP("exp", NEVER, REAL, REAL),
  SIN("sin", NEVER, REAL, REAL),
  COS("cos", NEVER, REAL, REAL),
  SINH("sinh", NEVER, REAL, REAL),
  COSH("cosh", NEVER, REAL, REAL),
  /** Null unless the argument is above zero, as in Spark. */
  LN("ln", NEVER, REAL, REAL),

  /** Two or more scalars of one type. Skips nulls. */
  LEAST("least", NEVER),
  GREATEST("greatest", NEVER),
  /** Two or more scalars of one type: the first that is not null. Later ones cannot fail. */
  COALESCE("coalesce", NEVER),
  /** A scalar or a tuple, which may hold bags. Never null. A tuple of nulls is not null. */
  IS_NULL("isNull", NEVER),
  /** As {@link Expr.Cast} to the call's type, but null where that fails. */
  TRY_CAST("tryCast", NEVER),

  LOWER("lower", NEVER, STRING, STRING),
  UPPER("upper", NEVER, STRING, STRING),
  /** The code points of a string, or the bytes of a binary, as an int. */
  LENGTH("length", NEVER),
  /** One or more strings. */
  CONCAT("concat", NEVER),
  CONTAINS("contains", NEVER, BOOL, STRING, STRING),
  STARTS_WITH("startsWith", NEVER, BOOL, STRING, STRING),
  ENDS_WITH("endsWith", NEVER, BOOL, STRING, STRING),
  /** A start from 1, or from the end if it is negative, and a length, both in code points. */
  SUBSTRING("substring", NEVER, STRING, STRING, INT, INT),
  /** Drops spaces, tabs and line ends from both ends. */
  TRIM("trim", NEVER, STRING, STRING),
  /** Replaces each occurrence of plain text, unless that is empty. */
  REPLACE("replace", NEVER, STRING, STRING, STRING, STRING),
  /** A string and an SQL pattern, with backslash as the escape. */
  LIKE("like", BAD_VALUE, BOOL, STRING, STRING),
  /** Whether a regular expression is found anywhere in the string. */
  MATCHES("matches", BAD_ARGUMENT, BOOL, STRING, STRING),
  /** A group of the first match; null if there is none, or the group took no part in it. */
  EXTRACT("extract", BAD_ARGUMENT, STRING, STRING, STRING, INT),
  /** The pieces between plain separators; with an empty one, the code points. None for a null. */
  SPLIT("split", NEVER, Type.list(STRING), STRING, STRING),
  /** The elements that are not null, with a separator between them. */
  JOIN("join", NEVER, STRING, Type.list(STRING), STRING),

  YEAR("year", NEVER, INT, DATE),
  MONTH("month", NEVER, INT, DATE),
  DAY("day", NEVER, INT, DATE),
  /** In UTC. */
  HOUR("hour", NEVER, INT, TIMESTAMP),
  MINUTE("minute", NEVER, INT, TIMESTAMP),
  SECOND("second", NEVER, INT, TIMESTAMP),
  /** Rounds down. */
  EPOCH_SECONDS("epochSeconds", NEVER, INT, TIMESTAMP),
  /** The start of the unit, in UTC. Weeks start on Monday. */
  TRUNCATE("truncate", BAD_ARGUMENT, TIMESTAMP, TIMESTAMP, STRING),
  /** Fails if the days since 1970 do not fit 32 bits. */
  ADD_DAYS("+", BAD_VALUE, DATE, DATE, INT),
  /** The days from the second date to the first. */
  SUBTRACT_DATES("-", NEVER, INT, DATE, DATE);

  /** When a function fails the query. */
  public enum Failure {
    NEVER,
    /** Where the result does not fit its type. */
    OVERFLOW,
    /** Where an argument after the first breaks one of the {@link ArgumentRules}. */
    BAD_ARGUMENT,
    /** For some other values. */
    BAD_VALUE
  }

  /** The types of a function that has only one form. */
  public record Signature(Type result, List<Type> parameters) {}

  private final String symbol;
  private final Failure failure;
  private final @Nullable Signature signature;

  Builtin(String symbol, Failure failure) {
    this.symbol = symbol;
    this.failure = failure;
    this.signature = null;
  }

  Builtin(String symbol, Failure failure, Type result, Type... parameters) {
    this.symbol = symbol;
    this.failure = failure;
    this.signature = new Signature(result, List.of(parameters));
  }

  /** The operator or function name in program text. */
  public String symbol() {
    return symbol;
  }

  Failure failure() {
    return failure;
  }

  public Optional<Signature> signature() {
    return Optional.ofNullable(signature);
  }

  public boolean isInfix() {
    return !Character.isLetter(symbol.charAt(0));
  }
}
