package dev.nestedparquet.spark.differential;

import java.util.List;
import java.util.Optional;

/** Writes the failing expressions of one query, most of them behind a guard. */
final class Hazards {
  private final Draws draws;
  private final Optional<Hazard> hazard;
  private final Optional<String> standIn;

  /** Takes a value to give wherever an expression would fail. No draw depends on it. */
  Hazards(Draws draws, Optional<String> standIn) {
    this.draws = draws;
    this.standIn = standIn;
    hazard = draws.oneIn(2) ? Optional.of(draws.pick(List.of(Hazard.values()))) : Optional.empty();
  }

  boolean exist() {
    return hazard.isPresent();
  }

  /** Whether the next expression is to be one that can fail. */
  boolean isDrawn() {
    return exist() && draws.oneIn(5);
  }

  String guard(Term whole) {
    return "(" + hazard.orElseThrow().guard(whole.sql()) + ")";
  }

  String unguarded(Term whole) {
    String value = "CAST(" + hazard.orElseThrow().value(whole.sql()) + " AS BIGINT)";
    return standIn
        .map(other -> "IF(NOT %s, %s, %s)".formatted(guard(whole), other, value))
        .orElse(value);
  }

  /** Takes some other condition, which guards it only by luck. */
  String number(Term whole, String other) {
    return draws
        .pick(
            "IF(%s, %s, 0)",
            "CASE WHEN NOT %s THEN -1 ELSE %s END",
            "CASE WHEN %3$s THEN 1 WHEN %1$s THEN %2$s END",
            "coalesce(IF(%s, NULL, 1), %s)",
            "(IF(%s, 1, NULL) + %s)",
            "IF(%3$s, %2$s, 0)")
        .formatted(guard(whole), unguarded(whole), other);
  }

  String condition(Term whole, String other) {
    return draws
        .pick(
            "(%s AND %s > 0)",
            "(%s AND %3$s AND %2$s IS NOT NULL)", "(NOT %s OR %s > 0)", "(%3$s AND %2$s > 0)")
        .formatted(guard(whole), unguarded(whole), other);
  }
}
