package dev.nestedparquet.spark.differential;

/**
 * An expression that fails for some whole numbers. A query has hazards of one kind only, so its
 * error class does not depend on which row fails first.
 */
enum Hazard {
  DIVISION("%s <> 2", "12 div (%s - 2)"),
  REMAINDER("%s <> 1", "7 %% (%s - 1)"),
  DECIMAL_DIVISION("%s <> 0", "CAST(1.5 / %s AS BIGINT)"),
  SUM_OVERFLOW("%s < 6", "(%s + 9223372036854775802L) %% 5"),
  NARROWING("%s BETWEEN -6 AND 6", "CAST(%s * 20 AS TINYINT)"),
  DECIMAL_NARROWING("%s BETWEEN -7 AND 7", "CAST(CAST(%s * 13 AS DECIMAL(2, 0)) AS INT)"),
  PARSING("%s <> 3", "CAST(replace(CAST(%s AS STRING), '3', 'three') AS INT)") {
    @Override
    String guard(String number) {
      return "CAST(%s AS STRING) NOT LIKE '%%3%%'".formatted(number);
    }
  },
  INDEX("%s BETWEEN 0 AND 4", "array(5, 6, 7, 8, 9)[CAST(%s AS INT)]"),
  ELEMENT("abs(%s) BETWEEN 1 AND 5", "element_at(array(5, 6, 7, 8, 9), CAST(%s AS INT))"),
  DUPLICATE_KEY("%s <> 4", "size(map(4L, 'a', coalesce(%s, 0), 'b'))"),
  RAISED("%s <> 5", "IF(%s = 5, raise_error('five'), 1)"),
  USER_FUNCTION("%s <> 2", UserFunctions.FAILING + "(%s)");

  private final String guard;
  private final String value;

  Hazard(String guard, String value) {
    this.guard = guard;
    this.value = value;
  }

  /** A condition that is false just where the value fails. */
  String guard(String number) {
    return guard.formatted(number);
  }

  String value(String number) {
    return value.formatted(number);
  }
}
