package dev.nestedparquet.spark.internal.scan;

import dev.nestedparquet.jointree.internal.function.Operator;

import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.connector.expressions.Cast;
import org.apache.spark.sql.connector.expressions.GeneralScalarExpression;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Spark's V2 expressions as the scan's, where the scan gives exactly Spark's result. */
public final class ExpressionTranslator {
  /** Our passes recurse, so a very deep expression stays with Spark. */
  private static final int MAX_DEPTH = 64;

  /** Spark passes arithmetic on only in ANSI mode, which is what our operators follow. */
  private static final Map<String, Operator> OPERATORS =
      Map.ofEntries(
          Map.entry("=", Operator.EQUAL),
          Map.entry("<>", Operator.NOT_EQUAL),
          Map.entry("<", Operator.LESS),
          Map.entry("<=", Operator.LESS_OR_EQUAL),
          Map.entry(">", Operator.GREATER),
          Map.entry(">=", Operator.GREATER_OR_EQUAL),
          Map.entry("IN", Operator.IN),
          Map.entry("NOT", Operator.NOT),
          Map.entry("AND", Operator.AND),
          Map.entry("OR", Operator.OR),
          Map.entry("STARTS_WITH", Operator.STARTS_WITH),
          Map.entry("ENDS_WITH", Operator.ENDS_WITH),
          Map.entry("CONTAINS", Operator.CONTAINS),
          Map.entry("+", Operator.ADD),
          Map.entry("*", Operator.MULTIPLY),
          Map.entry("/", Operator.DIVIDE),
          Map.entry("%", Operator.REMAINDER),
          Map.entry("ABS", Operator.ABS));

  private final Relation relation;

  public ExpressionTranslator(Relation relation) {
    this.relation = relation;
  }

  public Optional<ScanTerm> translate(
      org.apache.spark.sql.connector.expressions.Expression expression) {
    return translate(expression, 0);
  }

  private Optional<ScanTerm> translate(
      org.apache.spark.sql.connector.expressions.Expression expression, int depth) {
    if (expression instanceof org.apache.spark.sql.connector.expressions.Literal<?> literal) {
      return SparkTypes.toScalar(literal.dataType()).map(type -> literal(type, literal.value()));
    }
    if (expression instanceof NamedReference reference) {
      return field(reference).filter(OutputField.Scalar.class::isInstance).map(OutputField::scalar);
    }
    if (depth > MAX_DEPTH) {
      return Optional.empty();
    }
    if (expression instanceof Cast cast) {
      return translate(cast.expression(), depth + 1)
          .flatMap(
              value ->
                  SparkTypes.toScalar(cast.dataType()).flatMap(type -> Call.cast(value, type)));
    }
    return expression instanceof GeneralScalarExpression call
        ? call(call, depth)
        : Optional.empty();
  }

  private Optional<ScanTerm> call(GeneralScalarExpression call, int depth) {
    var children = call.children();
    if (call.name().equals("IS_NULL") || call.name().equals("IS_NOT_NULL")) {
      Optional<ScanTerm> isNull =
          children[0] instanceof NamedReference reference
              ? field(reference).map(OutputField::isNull)
              : translate(children[0], depth + 1).map(value -> Call.test(Operator.IS_NULL, value));
      return call.name().equals("IS_NULL") ? isNull : isNull.map(Call::not);
    }
    List<ScanTerm> arguments = new ArrayList<>();
    for (var child : children) {
      translate(child, depth + 1).ifPresent(arguments::add);
    }
    if (arguments.isEmpty() || arguments.size() < children.length) {
      return Optional.empty();
    }
    return switch (call.name()) {
      case "BOOLEAN_EXPRESSION" -> Optional.of(arguments.get(0));
      case "-" ->
          arguments.size() == 1 ? negate(arguments.get(0)) : Call.of(Operator.SUBTRACT, arguments);
      case "<=>" -> nullSafeEqual(arguments);
      case "COALESCE" ->
          depth + arguments.size() > MAX_DEPTH ? Optional.empty() : coalesce(arguments);
      case "CASE_WHEN" ->
          depth + arguments.size() > MAX_DEPTH ? Optional.empty() : caseWhen(arguments);
      default ->
          Optional.ofNullable(OPERATORS.get(call.name()))
              .flatMap(operator -> Call.of(operator, arguments));
    };
  }

  private Optional<OutputField> field(NamedReference reference) {
    return Optional.ofNullable(relation.find(List.of(reference.fieldNames())));
  }

  /** Times -1, since subtracting from zero would lose the sign of a zero. */
  private static Optional<ScanTerm> negate(ScanTerm value) {
    ScalarType type = value.type();
    Constant minusOne =
        type.isFloatingPoint() ? Constant.ofDouble(type, -1) : Constant.of(type, -1);
    return Call.of(Operator.MULTIPLY, List.of(value, minusOne));
  }

  // The next two repeat an operand. Taking only plain ones keeps a nest of them from doubling.

  private static Optional<ScanTerm> nullSafeEqual(List<ScanTerm> sides) {
    ScanTerm bothNull =
        Call.test(
            Operator.AND,
            Call.test(Operator.IS_NULL, sides.get(0)),
            Call.test(Operator.IS_NULL, sides.get(1)));
    return Call.of(Operator.EQUAL, sides)
        .filter(equal -> sides.stream().noneMatch(Call.class::isInstance))
        .flatMap(equal -> Call.of(Operator.IF, List.of(equal, Constant.TRUE, bothNull)));
  }

  private static Optional<ScanTerm> coalesce(List<ScanTerm> values) {
    ScanTerm first = values.get(0);
    if (values.size() == 1) {
      return Optional.of(first);
    }
    return coalesce(values.subList(1, values.size()))
        .filter(rest -> !(first instanceof Call))
        .flatMap(
            rest -> Call.of(Operator.IF, List.of(Call.test(Operator.IS_NULL, first), rest, first)));
  }

  /** Pairs of a condition and a value, and perhaps a last value. */
  private static Optional<ScanTerm> caseWhen(List<ScanTerm> parts) {
    if (parts.size() == 1) {
      return Optional.of(parts.get(0));
    }
    Optional<ScanTerm> otherwise =
        parts.size() == 2
            ? Optional.of(Constant.ofNull(parts.get(1).type()))
            : caseWhen(parts.subList(2, parts.size()));
    return otherwise.flatMap(
        rest -> Call.of(Operator.IF, List.of(parts.get(0), parts.get(1), rest)));
  }

  /** The value is in Catalyst's internal form, which for times and integers is also ours. */
  public static Constant literal(ScalarType type, @Nullable Object value) {
    if (value == null) {
      return Constant.ofNull(type);
    }
    return switch (type.kind()) {
      case BOOLEAN -> (Boolean) value ? Constant.TRUE : Constant.FALSE;
      case FLOAT, DOUBLE -> Constant.ofDouble(type, ((Number) value).doubleValue());
      case DECIMAL -> Constant.ofDecimal(type, ((Decimal) value).toJavaBigDecimal());
      case STRING -> Constant.ofBytes(type, ((UTF8String) value).getBytes());
      case BINARY -> Constant.ofBytes(type, (byte[]) value);
      default -> Constant.of(type, ((Number) value).longValue());
    };
  }
}
