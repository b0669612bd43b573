package dev.nestedparquet.spark.differential;

import static org.apache.spark.sql.types.DataTypes.BooleanType;
import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.StringType;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;

/** Random numbers, texts, conditions and structs, of at most a given depth. */
final class RandomScalars {
  private final Draws draws;
  private final Hazards hazards;
  final RandomLists lists;

  RandomScalars(Draws draws, Hazards hazards) {
    this.draws = draws;
    this.hazards = hazards;
    lists = new RandomLists(draws, this);
  }

  /** A value of any type. */
  Term value(Scope scope, int depth) {
    return draws.oneOf(
        () -> scalar(scope, depth),
        () -> scalar(scope, depth),
        () -> stored(scope, depth, type -> true).orElseThrow(),
        () -> lists.list(scope, depth),
        () -> depth == 0 ? scalar(scope, 0) : struct(scope, depth - 1));
  }

  Term scalar(Scope scope, int depth) {
    return draws.oneOf(
        () -> stored(scope, depth, Term::isScalar).orElseGet(this::constant),
        () -> stored(scope, depth, Term::isScalar).orElseGet(this::constant),
        () -> number(scope, depth),
        () -> number(scope, depth),
        () -> text(scope, depth),
        () -> new Term(condition(scope, depth), BooleanType));
  }

  Term constant() {
    return draws.pick(
        List.of(
            new Term("3L", LongType),
            new Term("CAST(NULL AS BIGINT)", LongType),
            new Term("'web'", StringType),
            new Term("CAST(NULL AS STRING)", StringType),
            new Term("true", BooleanType)));
  }

  /** A column, a field, or something that is looked up in a list. */
  Optional<Term> stored(Scope scope, int depth, Predicate<DataType> wanted) {
    Optional<Term> element =
        depth > 0 && draws.oneIn(3)
            ? new Scope(List.of(lists.lookup(scope, depth - 1))).draw(draws, wanted)
            : Optional.empty();
    return element.or(() -> scope.draw(draws, wanted));
  }

  private Term struct(Scope scope, int depth) {
    Term first = value(scope, depth);
    Term second = draws.oneIn(3) ? constant() : value(scope, 0);
    return Term.of(
        new StructType().add("a", first.type()).add("b", second.type()),
        draws.oneIn(4)
            ? "IF(%3$s, named_struct('a', %s, 'b', %s), NULL)"
            : "named_struct('a', %s, 'b', %s)",
        first,
        second,
        condition(scope, 0));
  }

  /** A small whole number, whose evaluation does not fail. */
  Term whole(Scope scope) {
    return Term.of(LongType, "(try_cast(%s AS BIGINT) %% 9)", number(scope, 0));
  }

  Term number(Scope scope, int depth) {
    if (depth == 0 || draws.oneIn(4)) {
      return stored(scope, depth, NumericType.class::isInstance)
          .filter(unused -> !draws.oneIn(8))
          .orElseGet(() -> new Term(draws.pick("0", "1", "2", "7L", "1.5", "2.5D"), DoubleType));
    }
    int below = depth - 1;
    if (hazards.isDrawn()) {
      return new Term(hazards.number(whole(scope), condition(scope, below)), LongType);
    }
    String sql =
        draws.oneOf(
            () -> arithmetic(number(scope, below), number(scope, below)),
            () -> unary(number(scope, below)),
            () -> lists.numberOf(scope, below),
            () -> lists.numberOf(scope, below),
            () -> choice(scope, below, () -> number(scope, below)),
            () ->
                draws
                    .pick("length(%s)", "ascii(%s)", "instr(%s, 'b')", "try_cast(%s AS INT)")
                    .formatted(text(scope, below)),
            () -> datePart(scope),
            () -> "%s(%s)".formatted(UserFunctions.NUMBER, whole(scope)));
    return new Term(sql, DoubleType);
  }

  private String arithmetic(Term left, Term right) {
    return draws
        .pick(
            "(%s + %s)",
            "(%s - %s)",
            "(%s * %s)",
            "(%s %% nullif(%s, 0))",
            "try_multiply(%s, %s)",
            "(%s / nullif(%s, 0))",
            "try_divide(%s, %s)",
            "try_mod(%s, %s)",
            "greatest(%s, %s)",
            "least(%s, %s)")
        .formatted(left, right);
  }

  private String unary(Term number) {
    return draws
        .pick(
            "(- %s)",
            "abs(%s)",
            "round(%s, 1)",
            "floor(%s %% 100)",
            "sqrt(%s)",
            "(%s * 1.25)",
            "(%s %% 3)",
            "CAST(%s AS DOUBLE)",
            "CAST(%s AS FLOAT)",
            "try_cast(%s AS SMALLINT)",
            "try_cast(%s AS DECIMAL(6, 2))",
            "try_cast(%s AS DECIMAL(30, 8))",
            "(hash(%s) %% 5)")
        .formatted(number);
  }

  private String datePart(Scope scope) {
    String date = "date_add(DATE '2020-02-25', CAST(%s * 45 AS INT))".formatted(whole(scope));
    String time = scope.draw(draws, DataTypes.TimestampType::equals).map(Term::sql).orElse(date);
    return draws
        .pick(
            "year(%s)",
            "month(%s)",
            "day(%s)",
            "dayofweek(%s)",
            "minute(%s)",
            "datediff(%s, DATE '2000-01-01')")
        .formatted(time);
  }

  /** One of two values of a type. */
  String choice(Scope scope, int depth, Supplier<Term> value) {
    return draws
        .pick(
            "IF(%s, %s, %s)",
            "CASE WHEN %s THEN %s END",
            "coalesce(%2$s, %3$s)",
            "CASE WHEN %s THEN %s WHEN %3$s IS NOT NULL THEN %3$s END")
        .formatted(condition(scope, depth), value.get(), value.get());
  }

  Term text(Scope scope, int depth) {
    if (depth == 0 || draws.oneIn(3)) {
      return stored(scope, depth, StringType::equals)
          .orElseGet(() -> new Term(literal(StringType), StringType));
    }
    int below = depth - 1;
    String sql =
        draws.oneOf(
            () ->
                draws
                    .pick(
                        "upper(%s)",
                        "substr(%s, 2)",
                        "reverse(%s)",
                        "split(%s, 'b')[0]",
                        "regexp_replace(%s, '[0-9]', '')",
                        "lpad(%s, 3, '.')",
                        "nullif(%s, 'a')")
                    .formatted(text(scope, below)),
            () -> "concat(%s, %s)".formatted(text(scope, below), text(scope, 0)),
            () -> "CAST(%s AS STRING)".formatted(value(scope, below)),
            () -> "to_json(array(%s))".formatted(value(scope, below)),
            () -> choice(scope, below, () -> text(scope, below)));
    return new Term(sql, StringType);
  }

  String condition(Scope scope, int depth) {
    if (depth == 0 || draws.oneIn(4)) {
      return draws.oneIn(3) ? nullTest(scope, depth) : comparison(scope, depth);
    }
    int below = depth - 1;
    if (hazards.isDrawn()) {
      return hazards.condition(whole(scope), condition(scope, below));
    }
    return draws.oneOf(
        () -> "(%s AND %s)".formatted(condition(scope, below), condition(scope, below)),
        () -> "(%s OR %s)".formatted(condition(scope, below), condition(scope, below)),
        () -> "(NOT %s)".formatted(condition(scope, below)),
        () -> "(%s >= %s)".formatted(number(scope, depth), number(scope, 0)),
        () -> "(%s LIKE '%s')".formatted(text(scope, below), draws.pick("a%", "%b%", "_b%", "%1")),
        () -> lists.conditionOn(scope, below),
        () -> lists.conditionOn(scope, below));
  }

  private String nullTest(Scope scope, int depth) {
    return draws
        .pick("(%s IS NULL)", "(%s IS NOT NULL)", "(%s IS NOT NULL)")
        .formatted(stored(scope, depth, type -> true).orElseThrow());
  }

  private String comparison(Scope scope, int depth) {
    Term left = stored(scope, depth, Term::isScalar).orElseGet(this::constant);
    if (draws.oneIn(6)) {
      return "(%s IN (%s, %s, %s))"
          .formatted(left, literal(left.type()), literal(left.type()), like(scope, left.type()));
    }
    return "(%s %s %s)"
        .formatted(
            left, draws.pick("=", "<>", "<>", "<", ">=", ">=", "<=>"), like(scope, left.type()));
  }

  /** A constant or another term of just this type. */
  String like(Scope scope, DataType type) {
    return scope
        .draw(draws, type::equals)
        .filter(unused -> draws.oneIn(3))
        .map(Term::sql)
        .orElseGet(() -> literal(type));
  }

  private String literal(DataType type) {
    String value =
        switch (type.typeName()) {
          case "string", "binary" -> draws.pick("''", "'a'", "'ab'", "'b'", "'雪'");
          case "boolean" -> draws.pick("true", "false");
          case "double", "float" -> draws.pick("0", "'-0.0'", "'NaN'", "1.5", "12");
          default -> Term.isScalar(type) ? draws.pick("0", "1", "2", "7", "30") : "NULL";
        };
    return "CAST(%s AS %s)".formatted(draws.oneIn(25) ? "NULL" : value, type.sql());
  }
}
