package dev.nestedparquet.nrc.internal.core;

/**
 * The scalar operators and functions. Each gives null for a null argument unless noted. Arguments
 * are scalars that have already been cast as noted, so a back end never converts a number.
 */
public enum Builtin {
  /**
   * Two ints, two reals, or two decimals. The decimals may differ in precision and scale, and the
   * call's type is the one that Spark gives. Int and decimal overflow fail.
   */
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  /** Arguments as for {@link #ADD}. Null for a zero divisor; has the sign of its left side. */
  REMAINDER("%"),
  /** Two reals. Null for a zero divisor. */
  DIVIDE("/"),
  /** Any number, to the same type. Fails on the smallest int. */
  NEGATE("negate"),
  ABS("abs"),

  /**
   * Two scalars of one type; tuple comparisons are spelt out field by field. NaN equals itself and
   * is above every number, -0.0 equals 0.0, and strings compare by their UTF-8 bytes.
   */
  EQUAL("=="),
  NOT_EQUAL("!="),
  LESS("<"),
  LESS_OR_EQUAL("<="),
  GREATER(">"),
  GREATER_OR_EQUAL(">="),

  /** Two bools, three-valued. The right side cannot fail where the left side decides. */
  AND("&&"),
  OR("||"),
  NOT("not"),

  /** A real or a decimal, to an int. Fails if the result is NaN or does not fit. */
  FLOOR("floor"),
  CEIL("ceil"),

  /** Reals to a real, as in IEEE 754. */
  SQRT("sqrt"),
  POW("pow"),
  EXP("exp"),
  SIN("sin"),
  COS("cos"),
  SINH("sinh"),
  COSH("cosh"),
  /** A real. Null unless it is above zero, as in Spark. */
  LN("ln"),

  /** Two or more scalars of one type. Skips nulls. */
  LEAST("least"),
  GREATEST("greatest"),
  /** Two or more scalars of one type: the first that is not null. Later ones cannot fail. */
  COALESCE("coalesce"),
  /** A scalar or a tuple, which may hold bags. Never null. A tuple of nulls is not null. */
  IS_NULL("isNull"),

  LOWER("lower"),
  UPPER("upper"),
  /** The code points of a string, or the bytes of a binary, as an int. */
  LENGTH("length"),
  /** One or more strings. */
  CONCAT("concat"),
  CONTAINS("contains"),
  STARTS_WITH("startsWith"),
  /** A string and an SQL pattern, with backslash as the escape. */
  LIKE("like"),

  /** A date, to an int. */
  YEAR("year"),
  MONTH("month"),
  DAY("day");

  private final String symbol;

  Builtin(String symbol) {
    this.symbol = symbol;
  }

  /** The operator or function name in program text. */
  public String symbol() {
    return symbol;
  }

  public boolean isInfix() {
    return !Character.isLetter(symbol.charAt(0));
  }
}
