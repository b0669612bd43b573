package dev.nestedparquet.jointree;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.ScalarType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value or a condition of each row, for {@link Query#where} and {@link Aggregate}. It means what
 * it would in Spark's ANSI mode. Where an operand is an {@code Object}, it is another term or a
 * constant that {@link #value} takes. Numbers of different types are widened to meet. A constant
 * string that meets a date or a time is read as one.
 */
public final class Term {
  private final Function<Relation, ScanTerm> binder;

  /** The path, if this term is just a column. */
  private final @Nullable FieldPath path;

  /** Whether this is a constant from {@link #decimal}. */
  private final boolean exact;

  private Term(Function<Relation, ScanTerm> binder, @Nullable FieldPath path) {
    this(binder, path, false);
  }

  private Term(Function<Relation, ScanTerm> binder, @Nullable FieldPath path, boolean exact) {
    this.binder = binder;
    this.path = path;
    this.exact = exact;
  }

  /** A column, or a field of a struct column, such as {@code posts.comments.text}. */
  public static Term column(String path) {
    FieldPath parsed = FieldPath.parse(path);
    return new Term(relation -> relation.require(parsed).scalar(), parsed);
  }

  /**
   * A constant: a {@code Boolean}, a boxed number, a {@code BigDecimal}, a {@code String}, a {@code
   * byte[]}, a {@code LocalDate}, {@code LocalTime}, {@code LocalDateTime} or {@code Instant}.
   */
  public static Term value(Object constant) {
    Constant literal = Coercions.literal(constant);
    return new Term(relation -> literal, null);
  }

  /**
   * A decimal as SQL writes one, of at most 38 digits. With an integer it gives a decimal, where
   * {@link #value} gives a double.
   */
  public static Term decimal(BigDecimal constant) {
    Constant literal = DecimalCoercions.literal(constant);
    return new Term(relation -> literal, null, true);
  }

  /** SQL's {@code NULL}, which takes the type of what it meets. */
  public static Term nullValue() {
    return new Term(relation -> Constant.ofNull(ScalarType.of(ScalarType.Kind.VOID)), null);
  }

  /** The first value where the condition is true, and the second elsewhere. */
  public static Term when(Term condition, Object then, Object otherwise) {
    return condition.call(Operator.IF, then, otherwise);
  }

  public Term equalTo(Object other) {
    return call(Operator.EQUAL, other);
  }

  public Term notEqualTo(Object other) {
    return call(Operator.NOT_EQUAL, other);
  }

  public Term lessThan(Object other) {
    return call(Operator.LESS, other);
  }

  public Term atMost(Object other) {
    return call(Operator.LESS_OR_EQUAL, other);
  }

  public Term greaterThan(Object other) {
    return call(Operator.GREATER, other);
  }

  public Term atLeast(Object other) {
    return call(Operator.GREATER_OR_EQUAL, other);
  }

  /** Whether this equals one of the constants. */
  public Term in(Object... constants) {
    return call(Operator.IN, constants);
  }

  /** Whether this is null. It also takes a struct column. */
  public Term isNull() {
    return new Term(
        relation ->
            path == null
                ? Call.test(Operator.IS_NULL, bind(relation))
                : relation.require(path).isNull(),
        null);
  }

  public Term isNotNull() {
    return isNull().not();
  }

  public Term startsWith(Object prefix) {
    return call(Operator.STARTS_WITH, prefix);
  }

  public Term endsWith(Object suffix) {
    return call(Operator.ENDS_WITH, suffix);
  }

  public Term contains(Object part) {
    return call(Operator.CONTAINS, part);
  }

  /**
   * Whether this matches a pattern of SQL: {@code %} is any text, {@code _} is one character, and a
   * backslash escapes those two and itself.
   */
  public Term like(String pattern) {
    return new Term(relation -> LikeMatcher.like(bind(relation), pattern), null);
  }

  public Term likeIgnoringCase(String pattern) {
    return new Term(relation -> LikeMatcher.likeIgnoringCase(bind(relation), pattern), null);
  }

  public Term and(Term other) {
    return call(Operator.AND, other);
  }

  public Term or(Term other) {
    return call(Operator.OR, other);
  }

  public Term not() {
    return call(Operator.NOT);
  }

  public Term plus(Object other) {
    return call(Operator.ADD, other);
  }

  public Term minus(Object other) {
    return call(Operator.SUBTRACT, other);
  }

  public Term times(Object other) {
    return call(Operator.MULTIPLY, other);
  }

  /** The quotient: a decimal if a decimal column meets no floating point, and else a double. */
  public Term dividedBy(Object other) {
    return call(Operator.DIVIDE, other);
  }

  public Term remainder(Object other) {
    return call(Operator.REMAINDER, other);
  }

  public Term negate() {
    return call(Operator.NEGATE);
  }

  public Term abs() {
    return call(Operator.ABS);
  }

  ScanTerm bind(Relation relation) {
    return binder.apply(relation);
  }

  ScanTerm bindCondition(Relation relation) {
    ScanTerm condition = NullCoercions.orNullOf(ScalarType.BOOLEAN, bind(relation));
    if (!condition.type().equals(ScalarType.BOOLEAN)) {
      throw new NestedParquetException(
          "A condition must be boolean, but %s is %s.".formatted(condition, condition.type()));
    }
    return condition;
  }

  private Term call(Operator operator, Object... others) {
    List<Term> operands = new ArrayList<>(List.of(this));
    for (Object other : others) {
      operands.add(other instanceof Term term ? term : value(other));
    }
    boolean anyExact = operands.stream().anyMatch(term -> term.exact);
    return new Term(
        relation ->
            Coercions.call(
                operator, operands.stream().map(term -> term.bind(relation)).toList(), anyExact),
        null);
  }
}
