package dev.nestedparquet.jointree.internal.function;

import static dev.nestedparquet.jointree.internal.function.ArgumentOrder.BRANCHES;
import static dev.nestedparquet.jointree.internal.function.ArgumentOrder.EAGER;
import static dev.nestedparquet.jointree.internal.function.ArgumentOrder.LAST_FIRST;
import static dev.nestedparquet.jointree.internal.function.ArgumentOrder.STRICT;
import static dev.nestedparquet.jointree.internal.function.ArgumentOrder.UNTIL_FALSE;
import static dev.nestedparquet.jointree.internal.function.ArgumentOrder.UNTIL_NOT_NULL;
import static dev.nestedparquet.jointree.internal.function.ArgumentOrder.UNTIL_TRUE;
import static dev.nestedparquet.jointree.internal.function.FailureCondition.IN_ANSI_MODE;
import static dev.nestedparquet.jointree.internal.function.FailureCondition.NEVER;
import static dev.nestedparquet.jointree.internal.function.FailureCondition.ON_INTEGER_OVERFLOW;
import static dev.nestedparquet.jointree.internal.function.FailureCondition.ON_NARROWING;
import static dev.nestedparquet.jointree.internal.function.FailureCondition.ON_PRODUCT_OVERFLOW;
import static dev.nestedparquet.jointree.internal.function.FailureCondition.ON_SUM_OVERFLOW;
import static dev.nestedparquet.jointree.internal.function.Kernel.byEntry;
import static dev.nestedparquet.jointree.internal.function.MathFunctions.binary;
import static dev.nestedparquet.jointree.internal.function.MathFunctions.logarithm;
import static dev.nestedparquet.jointree.internal.function.MathFunctions.unary;
import static dev.nestedparquet.jointree.internal.function.Nullability.OF_ARGUMENTS;
import static dev.nestedparquet.schema.ScalarType.Kind.BIGINT;
import static dev.nestedparquet.schema.ScalarType.Kind.DATE;
import static dev.nestedparquet.schema.ScalarType.Kind.DOUBLE;
import static dev.nestedparquet.schema.ScalarType.Kind.INT;
import static dev.nestedparquet.schema.ScalarType.Kind.STRING;
import static dev.nestedparquet.schema.ScalarType.Kind.TIMESTAMP;

import java.util.List;

/**
 * The functions that have a kernel, each with all that there is to know about it. Every one gives
 * what Spark gives, with SQL's three-valued logic.
 */
@SuppressWarnings("ImmutableEnumChecker") // Signatures and kernels are functions without state.
public enum Operator {
  /** NaN equals itself and is above every other number; the two zeros are equal. */
  EQUAL("=", Signatures::comparison, STRICT, OF_ARGUMENTS, NEVER, Comparison::equal),
  NOT_EQUAL("<>", Signatures::comparison, STRICT, OF_ARGUMENTS, NEVER, Comparison::notEqual),
  LESS("<", Signatures::comparison, STRICT, OF_ARGUMENTS, NEVER, Comparison::less),
  LESS_OR_EQUAL("<=", Signatures::comparison, STRICT, OF_ARGUMENTS, NEVER, Comparison::atMost),
  GREATER(">", Signatures::comparison, STRICT, OF_ARGUMENTS, NEVER, Comparison::greater),
  GREATER_OR_EQUAL(">=", Signatures::comparison, STRICT, OF_ARGUMENTS, NEVER, Comparison::atLeast),
  NULL_SAFE_EQUAL(
      "<=>", Signatures::comparison, EAGER, Nullability.NEVER, NEVER, Comparison::nullSafeEqual),
  /** A value, then the constants that it may equal. */
  IN("in", Signatures::comparison, STRICT, OF_ARGUMENTS, NEVER, InList::new),

  IS_NULL("is_null", Signatures::test, EAGER, Nullability.NEVER, NEVER, Logic::isNull),
  NOT("not", Signatures::logical, STRICT, OF_ARGUMENTS, NEVER, Logic::not),
  AND("AND", Signatures::logical, UNTIL_FALSE, OF_ARGUMENTS, NEVER, Logic::and),
  OR("OR", Signatures::logical, UNTIL_TRUE, OF_ARGUMENTS, NEVER, Logic::or),
  /** A condition, the value where it is true, and the value elsewhere. */
  IF("if", Signatures::choice, BRANCHES, OF_ARGUMENTS, NEVER, Choices::choose),
  /** The first of two values that is not null. */
  COALESCE("coalesce", Signatures::common, UNTIL_NOT_NULL, OF_ARGUMENTS, NEVER, Choices::coalesce),

  STARTS_WITH(
      "starts_with", Signatures::textTest, STRICT, OF_ARGUMENTS, NEVER, StringMatches::startsWith),
  ENDS_WITH(
      "ends_with", Signatures::textTest, STRICT, OF_ARGUMENTS, NEVER, StringMatches::endsWith),
  CONTAINS("contains", Signatures::textTest, STRICT, OF_ARGUMENTS, NEVER, StringMatches::contains),

  ADD("+", Signatures::numeric, STRICT, OF_ARGUMENTS, ON_INTEGER_OVERFLOW, Arithmetic::add),
  SUBTRACT(
      "-", Signatures::numeric, STRICT, OF_ARGUMENTS, ON_INTEGER_OVERFLOW, Arithmetic::subtract),
  MULTIPLY(
      "*", Signatures::numeric, STRICT, OF_ARGUMENTS, ON_INTEGER_OVERFLOW, Arithmetic::multiply),
  DIVIDE(
      "/", Signatures::doubles, LAST_FIRST, Nullability.ALWAYS, IN_ANSI_MODE, Arithmetic::divide),
  REMAINDER(
      "%",
      Signatures::numeric, LAST_FIRST, Nullability.ALWAYS, IN_ANSI_MODE, Arithmetic::remainder),
  NEGATE(
      "negate", Signatures::numeric, STRICT, OF_ARGUMENTS, ON_INTEGER_OVERFLOW, Arithmetic::negate),
  ABS("abs", Signatures::numeric, STRICT, OF_ARGUMENTS, ON_INTEGER_OVERFLOW, Arithmetic::abs),
  /** A number as a type that has room for every value of its own. */
  WIDEN("cast", Signatures::widening, STRICT, OF_ARGUMENTS, NEVER, Arithmetic::widen),
  INTEGRAL_DIVIDE(
      "div",
      Signatures::longs,
      LAST_FIRST,
      Nullability.ALWAYS,
      IN_ANSI_MODE,
      Arithmetic::integralDivide),
  /** A number or a boolean as an integer, as floating point or as a boolean. */
  CAST("cast", Casts::signature, STRICT, OF_ARGUMENTS, ON_NARROWING, Casts::cast),

  // Outside ANSI mode, a decimal that overflows is null.

  DECIMAL_ADD(
      "+", DecimalTypes::sum, STRICT, Nullability.ALWAYS, ON_SUM_OVERFLOW, DecimalArithmetic::add),
  DECIMAL_SUBTRACT(
      "-",
      DecimalTypes::sum,
      STRICT,
      Nullability.ALWAYS,
      ON_SUM_OVERFLOW,
      DecimalArithmetic::subtract),
  DECIMAL_MULTIPLY(
      "*",
      DecimalTypes::product,
      STRICT,
      Nullability.ALWAYS,
      ON_PRODUCT_OVERFLOW,
      DecimalArithmetic::multiply),
  DECIMAL_DIVIDE(
      "/",
      DecimalTypes::quotient,
      LAST_FIRST,
      Nullability.ALWAYS,
      IN_ANSI_MODE,
      DecimalArithmetic::divide),
  DECIMAL_REMAINDER(
      "%",
      DecimalTypes::remainder,
      LAST_FIRST,
      Nullability.ALWAYS,
      IN_ANSI_MODE,
      DecimalArithmetic::remainder),
  DECIMAL_NEGATE(
      "negate", DecimalTypes::same, STRICT, OF_ARGUMENTS, NEVER, DecimalArithmetic::negate),
  DECIMAL_ABS("abs", DecimalTypes::same, STRICT, OF_ARGUMENTS, NEVER, DecimalArithmetic::abs),
  /** A number or a boolean as a decimal. NaN and the infinities are null in either mode. */
  TO_DECIMAL(
      "cast",
      DecimalTypes::cast,
      STRICT,
      Nullability.ALWAYS,
      ON_NARROWING,
      DecimalArithmetic::cast),
  /** The digits of a decimal that has at most 18, as a bigint. */
  UNSCALED("unscaled", DecimalTypes::unscaled, STRICT, OF_ARGUMENTS, NEVER, Casts::copy),
  OF_UNSCALED(
      "of_unscaled",
      DecimalTypes::ofUnscaled,
      STRICT,
      Nullability.ALWAYS,
      IN_ANSI_MODE,
      DecimalArithmetic::ofUnscaled),

  SQRT("sqrt", Signatures::doubles, STRICT, OF_ARGUMENTS, NEVER, unary(Math::sqrt)),
  EXP("exp", Signatures::doubles, STRICT, OF_ARGUMENTS, NEVER, unary(StrictMath::exp)),
  SIN("sin", Signatures::doubles, STRICT, OF_ARGUMENTS, NEVER, unary(Math::sin)),
  COS("cos", Signatures::doubles, STRICT, OF_ARGUMENTS, NEVER, unary(Math::cos)),
  TAN("tan", Signatures::doubles, STRICT, OF_ARGUMENTS, NEVER, unary(Math::tan)),
  SINH("sinh", Signatures::doubles, STRICT, OF_ARGUMENTS, NEVER, unary(Math::sinh)),
  COSH("cosh", Signatures::doubles, STRICT, OF_ARGUMENTS, NEVER, unary(Math::cosh)),
  TANH("tanh", Signatures::doubles, STRICT, OF_ARGUMENTS, NEVER, unary(Math::tanh)),
  POW("pow", Signatures::doubles, STRICT, OF_ARGUMENTS, NEVER, binary(StrictMath::pow)),
  HYPOT("hypot", Signatures::doubles, STRICT, OF_ARGUMENTS, NEVER, binary(Math::hypot)),
  ATAN2(
      "atan2",
      Signatures::doubles,
      STRICT,
      OF_ARGUMENTS,
      NEVER,
      binary((y, x) -> Math.atan2(y + 0.0, x + 0.0))),
  LN("ln", Signatures::doubles, STRICT, Nullability.ALWAYS, NEVER, logarithm(StrictMath::log)),
  LOG10(
      "log10",
      Signatures::doubles,
      STRICT,
      Nullability.ALWAYS,
      NEVER,
      logarithm(StrictMath::log10)),
  FLOOR(
      "floor",
      Signatures.of(BIGINT, DOUBLE),
      STRICT,
      OF_ARGUMENTS,
      IN_ANSI_MODE,
      MathFunctions::floor),
  CEIL(
      "ceil",
      Signatures.of(BIGINT, DOUBLE),
      STRICT,
      OF_ARGUMENTS,
      IN_ANSI_MODE,
      MathFunctions::ceil),
  /** A double, and the constant number of digits after the point to keep, from 0 to 15. */
  ROUND(
      "round",
      Signatures.of(DOUBLE, DOUBLE, INT),
      STRICT,
      OF_ARGUMENTS,
      NEVER,
      MathFunctions::round),
  IS_NAN("isnan", Signatures::floatingTest, EAGER, Nullability.NEVER, NEVER, MathFunctions::isNaN),
  /** A value, the two ends of a range, and the number of buckets between them. */
  WIDTH_BUCKET(
      "width_bucket",
      Signatures.of(BIGINT, DOUBLE, DOUBLE, DOUBLE, BIGINT),
      STRICT,
      Nullability.ALWAYS,
      NEVER,
      MathFunctions::widthBucket),
  LEAST("least", Signatures::scalars, EAGER, OF_ARGUMENTS, NEVER, Extremes::least),
  GREATEST("greatest", Signatures::scalars, EAGER, OF_ARGUMENTS, NEVER, Extremes::greatest),

  YEAR("year", Signatures.of(INT, DATE), STRICT, OF_ARGUMENTS, NEVER, byEntry(Dates::year)),
  QUARTER(
      "quarter", Signatures.of(INT, DATE), STRICT, OF_ARGUMENTS, NEVER, byEntry(Dates::quarter)),
  MONTH("month", Signatures.of(INT, DATE), STRICT, OF_ARGUMENTS, NEVER, byEntry(Dates::month)),
  DAY("day", Signatures.of(INT, DATE), STRICT, OF_ARGUMENTS, NEVER, byEntry(Dates::day)),
  /** From 1 for Sunday. */
  DAY_OF_WEEK(
      "dayofweek",
      Signatures.of(INT, DATE),
      STRICT,
      OF_ARGUMENTS,
      NEVER,
      byEntry(Dates::dayOfWeek)),
  DATE_ADD("date_add", Signatures.of(DATE, DATE, INT), STRICT, OF_ARGUMENTS, NEVER, Dates::add),
  DATE_SUB(
      "date_sub", Signatures.of(DATE, DATE, INT), STRICT, OF_ARGUMENTS, NEVER, Dates::subtract),
  DATE_DIFF(
      "datediff", Signatures.of(INT, DATE, DATE), STRICT, OF_ARGUMENTS, NEVER, Dates::subtract),
  /** A date, and the name of a {@link Truncation} that spans days. */
  TRUNCATE_DATE(
      "trunc",
      Signatures.of(DATE, DATE, STRING),
      STRICT,
      OF_ARGUMENTS,
      FailureCondition.ALWAYS,
      byEntry(Dates::truncate)),
  UNIX_SECONDS(
      "unix_timestamp",
      Signatures.of(BIGINT, TIMESTAMP),
      STRICT,
      OF_ARGUMENTS,
      NEVER,
      byEntry(Timestamps::unixSeconds)),

  // The last argument of these is the fixed offset of a zone.

  TO_TIMESTAMP(
      "to_timestamp",
      Signatures.of(TIMESTAMP, DATE, BIGINT),
      STRICT,
      OF_ARGUMENTS,
      FailureCondition.ALWAYS,
      byEntry(Timestamps::ofDate)),
  TO_DATE(
      "to_date",
      Signatures.of(DATE, TIMESTAMP, BIGINT),
      STRICT,
      OF_ARGUMENTS,
      NEVER,
      byEntry(Timestamps::date)),
  HOUR(
      "hour",
      Signatures.of(INT, TIMESTAMP, BIGINT),
      STRICT,
      OF_ARGUMENTS,
      NEVER,
      byEntry(Timestamps::hour)),
  MINUTE(
      "minute",
      Signatures.of(INT, TIMESTAMP, BIGINT),
      STRICT,
      OF_ARGUMENTS,
      NEVER,
      byEntry(Timestamps::minute)),
  SECOND(
      "second",
      Signatures.of(INT, TIMESTAMP, BIGINT),
      STRICT,
      OF_ARGUMENTS,
      NEVER,
      byEntry(Timestamps::second)),
  TRUNCATE_TIMESTAMP(
      "date_trunc",
      Signatures.of(TIMESTAMP, TIMESTAMP, STRING, BIGINT),
      STRICT,
      OF_ARGUMENTS,
      FailureCondition.ALWAYS,
      byEntry(Timestamps::truncate)),

  // Functions of strings count in characters.

  LENGTH("length", Signatures.of(INT, STRING), STRICT, OF_ARGUMENTS, NEVER, Texts::length),
  /** A string, a position that counts from 1 or back from -1, and a length. */
  SUBSTRING(
      "substring",
      Signatures.of(STRING, STRING, INT, INT),
      STRICT,
      OF_ARGUMENTS,
      NEVER,
      Texts::substring),
  TRIM("trim", Signatures.of(STRING, STRING), STRICT, OF_ARGUMENTS, NEVER, Texts::trim),
  LOWER("lower", Signatures.of(STRING, STRING), STRICT, OF_ARGUMENTS, NEVER, Texts::lower),
  UPPER("upper", Signatures.of(STRING, STRING), STRICT, OF_ARGUMENTS, NEVER, Texts::upper),
  LIKE("like", Signatures::textTest, STRICT, OF_ARGUMENTS, NEVER, LikePattern::like),
  /** A string, and a constant delimiter of at least one ASCII character. */
  SPLIT("split", Signatures::split, STRICT, OF_ARGUMENTS, NEVER, Texts::split),
  CONCAT("concat", Signatures::texts, STRICT, OF_ARGUMENTS, NEVER, Concatenation::plain),
  /** A separator, then strings of which the nulls are left out. */
  CONCAT_WS("concat_ws", Signatures::texts, EAGER, OF_ARGUMENTS, NEVER, Concatenation::separated),

  /** Whether there is a struct, then its fields, which are null wherever there is none. */
  STRUCT("struct", Structs::structType, EAGER, Nullability.ALWAYS, NEVER, Structs::struct),
  /** A struct, and the constant index of one of its fields. */
  FIELD("field", Structs::fieldType, STRICT, Nullability.ALWAYS, NEVER, Structs::field),

  // Functions on lists. A map is a list of pairs, and a lambda is the last argument.
  // Before its lambda, a reduction may have further arguments that only its original reads.

  SIZE("size", ListSignatures::size, STRICT, OF_ARGUMENTS, NEVER, Subscripts::size),
  /** The element at an index that counts from 0. */
  GET("get", ListSignatures::subscript, STRICT, Nullability.ALWAYS, IN_ANSI_MODE, Subscripts::get),
  /** The element at a position that counts from 1, or back from -1. */
  ELEMENT_AT(
      "element_at",
      ListSignatures::subscript,
      STRICT,
      Nullability.ALWAYS,
      FailureCondition.ALWAYS,
      Subscripts::elementAt),
  /** A list, the position of the first element to keep, and how many to keep at most. */
  SLICE(
      "slice",
      ListSignatures::slice,
      STRICT,
      OF_ARGUMENTS,
      FailureCondition.ALWAYS,
      Subscripts::slice),
  /** A list of structs, and the constant index of the field to make a list of. */
  FIELDS("fields", ListSignatures::field, STRICT, OF_ARGUMENTS, NEVER, Subscripts::field),
  /** The value of the first pair that has a key. */
  MAP_VALUE(
      "map_value", ListSignatures::mapValue, STRICT, Nullability.ALWAYS, NEVER, Searches::mapValue),
  LIST_CONTAINS(
      "array_contains",
      ListSignatures::contains,
      STRICT,
      Nullability.ALWAYS,
      NEVER,
      Searches::contains),
  LIST_POSITION(
      "array_position", ListSignatures::position, STRICT, OF_ARGUMENTS, NEVER, Searches::position),
  LIST_MIN("array_min", ListSignatures::scalar, STRICT, Nullability.ALWAYS, NEVER, Searches::min),
  LIST_MAX("array_max", ListSignatures::scalar, STRICT, Nullability.ALWAYS, NEVER, Searches::max),
  EXISTS(
      "exists", ListSignatures::quantifier, STRICT, Nullability.ALWAYS, NEVER, Quantifier::exists),
  FOR_ALL(
      "forall", ListSignatures::quantifier, STRICT, Nullability.ALWAYS, NEVER, Quantifier::forAll),
  /** A list, the first accumulator, and a lambda of the accumulator and an element. */
  FOLD("aggregate", ListSignatures::fold, STRICT, Nullability.ALWAYS, NEVER, Fold::new),
  /** A list, what it was folded to, and a lambda of that. */
  FINISH("finish", ListSignatures::finish, STRICT, Nullability.ALWAYS, NEVER, Fold::finish),
  TRANSFORM(
      "transform", ListSignatures::transform, STRICT, OF_ARGUMENTS, NEVER, Transform::ofElements),
  /** The lambda's parameters are the two fields of an element. */
  TRANSFORM_PAIRS(
      "transform_pairs",
      ListSignatures::transform,
      STRICT,
      OF_ARGUMENTS,
      NEVER,
      Transform::ofPairs),
  FILTER("filter", ListSignatures::filter, STRICT, OF_ARGUMENTS, NEVER, ListFilter::ofElements),
  FILTER_PAIRS(
      "filter_pairs", ListSignatures::filter, STRICT, OF_ARGUMENTS, NEVER, ListFilter::ofPairs),
  FLATTEN("flatten", ListSignatures::flatten, STRICT, Nullability.ALWAYS, NEVER, Flatten::new),
  ZIP("arrays_zip", ListSignatures::zip, STRICT, OF_ARGUMENTS, NEVER, Zip::padding),
  /** Fails for lists of different lengths. */
  ZIP_EVENLY(
      "zip_evenly",
      ListSignatures::zip,
      STRICT,
      OF_ARGUMENTS,
      FailureCondition.ALWAYS,
      Zip::evenly),
  /** Null if a pair is. Otherwise it fails for a key that is null or repeated. */
  TO_MAP(
      "map_from_entries",
      ListSignatures::toMap,
      STRICT,
      Nullability.ALWAYS,
      FailureCondition.ALWAYS,
      Duplicates::toMap),
  /** Likewise, but a repeated key keeps its first place and gets its last value. */
  TO_MAP_OF_LAST(
      "map_from_last_entries",
      ListSignatures::toMap,
      STRICT,
      Nullability.ALWAYS,
      FailureCondition.ALWAYS,
      Duplicates::toMapOfLast),
  LIST_DISTINCT(
      "array_distinct", ListSignatures::scalars, STRICT, OF_ARGUMENTS, NEVER, Duplicates::distinct),
  /** A list, and two constants: whether the order is ascending, and whether nulls come first. */
  LIST_SORT("sort_array", ListSignatures::scalars, STRICT, OF_ARGUMENTS, NEVER, ListSort::new),
  LIST("array", ListSignatures::list, EAGER, Nullability.NEVER, NEVER, ListCopies::list),
  EMPTY_LIST("array", ListSignatures::empty, EAGER, Nullability.NEVER, NEVER, ListCopies::empty),
  /** Strings, a delimiter, and perhaps what to write for a null, which is otherwise left out. */
  LIST_JOIN("array_join", ListSignatures::join, STRICT, OF_ARGUMENTS, NEVER, ListCopies::join);

  private final String text;
  private final Signature signature;
  private final ArgumentOrder order;
  private final Nullability nullability;
  private final FailureCondition failureCondition;
  private final Kernel kernel;

  Operator(
      String text,
      Signature signature,
      ArgumentOrder order,
      Nullability nullability,
      FailureCondition failureCondition,
      Kernel kernel) {
    this.text = text;
    this.signature = signature;
    this.order = order;
    this.nullability = nullability;
    this.failureCondition = failureCondition;
    this.kernel = kernel;
  }

  public Signature signature() {
    return signature;
  }

  public ArgumentOrder order() {
    return order;
  }

  public Nullability nullability() {
    return nullability;
  }

  public FailureCondition failureCondition() {
    return failureCondition;
  }

  public Kernel kernel() {
    return kernel;
  }

  /** A call as text. An operator stands between its arguments, unless it has a lowercase name. */
  public String format(List<String> arguments) {
    return Character.isLowerCase(text.charAt(0))
        ? text + "(" + String.join(", ", arguments) + ")"
        : "(" + String.join(" " + text + " ", arguments) + ")";
  }

  /** The operator that does the same for decimals, which may be this one. */
  public Operator onDecimals() {
    return switch (this) {
      case ADD -> DECIMAL_ADD;
      case SUBTRACT -> DECIMAL_SUBTRACT;
      case MULTIPLY -> DECIMAL_MULTIPLY;
      case DIVIDE -> DECIMAL_DIVIDE;
      case REMAINDER -> DECIMAL_REMAINDER;
      case NEGATE -> DECIMAL_NEGATE;
      case ABS -> DECIMAL_ABS;
      default -> this;
    };
  }

  /** Whether a call is shown with its type. */
  public boolean isCast() {
    return text.equals("cast");
  }

  /** The comparison that gives the same answer with its two sides swapped. */
  public Operator mirrored() {
    return switch (this) {
      case EQUAL, NOT_EQUAL -> this;
      case LESS -> GREATER;
      case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
      case GREATER -> LESS;
      case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
      default -> throw new IllegalStateException(this + " is no comparison");
    };
  }

  /** Whether this is one of the six comparisons that are null if either side is. */
  public boolean isComparison() {
    return compareTo(GREATER_OR_EQUAL) <= 0;
  }
}
