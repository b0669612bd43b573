package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An operator applied to arguments. Build it with {@link #of}, which checks their types. */
public record Call(Operator operator, List<ScanTerm> arguments, ScalarType type)
    implements ScanTerm {
  public Call {
    arguments = List.copyOf(arguments);
  }

  /** The call, or nothing if the scan does not compute this operator on these types. */
  public static Optional<ScanTerm> of(Operator operator, List<ScanTerm> arguments) {
    return Optional.ofNullable(resultType(operator, arguments))
        .map(
            type ->
                operator == Operator.NOT
                    ? not(arguments.get(0))
                    : new Call(operator, arguments, type));
  }

  /** A number as a wider type, or nothing if the scan does not compute that cast. */
  public static Optional<ScanTerm> cast(ScanTerm value, ScalarType to) {
    ScalarType from = value.type();
    if (from.equals(to)) {
      return Optional.of(value);
    }
    boolean widens =
        (from.isIntegral() && to.isIntegral() && from.kind().compareTo(to.kind()) < 0)
            || ((from.isIntegral() || from.isFloatingPoint()) && to.equals(ScalarType.DOUBLE));
    return widens ? Optional.of(new Call(Operator.CAST, List.of(value), to)) : Optional.empty();
  }

  /** The negation of a condition; two of them cancel. */
  public static ScanTerm not(ScanTerm condition) {
    return condition instanceof Call call && call.operator == Operator.NOT
        ? call.argument(0)
        : test(Operator.NOT, condition);
  }

  /** A test that is known to be well typed. */
  public static Call test(Operator operator, ScanTerm... arguments) {
    return new Call(operator, List.of(arguments), ScalarType.BOOLEAN);
  }

  /** The operands of a chain of ANDs. */
  public static List<ScanTerm> conjuncts(ScanTerm condition) {
    return condition instanceof Call call && call.operator == Operator.AND
        ? call.arguments.stream().flatMap(side -> conjuncts(side).stream()).toList()
        : List.of(condition);
  }

  @Override
  public FieldType fieldType() {
    return type;
  }

  public ScanTerm argument(int index) {
    return arguments.get(index);
  }

  private static @Nullable ScalarType resultType(Operator operator, List<ScanTerm> arguments) {
    ScalarType first = arguments.get(0).type();
    List<ScanTerm> rest = arguments.subList(1, arguments.size());
    boolean alike = rest.stream().allMatch(argument -> argument.type().equals(first));
    boolean number = first.isIntegral() || first.isFloatingPoint();
    boolean valid =
        switch (operator) {
          case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> alike;
          case IN -> alike && rest.stream().allMatch(Constant.class::isInstance);
          case IS_NULL -> true;
          case NOT, AND, OR -> alike && first.equals(ScalarType.BOOLEAN);
          case STARTS_WITH, ENDS_WITH, CONTAINS -> alike && first.equals(ScalarType.STRING);
          case ADD, SUBTRACT, MULTIPLY, REMAINDER, ABS -> alike && number;
          case DIVIDE -> alike && first.equals(ScalarType.DOUBLE);
          case IF ->
              first.equals(ScalarType.BOOLEAN) && rest.get(0).type().equals(rest.get(1).type());
          case CAST -> false;
        };
    if (!valid) {
      return null;
    }
    return switch (operator) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, ABS -> first;
      case IF -> rest.get(0).type();
      default -> ScalarType.BOOLEAN;
    };
  }

  @Override
  public String toString() {
    if (operator == Operator.CAST) {
      return "cast(" + argument(0) + " AS " + type + ")";
    }
    Stream<String> texts = arguments.stream().map(ScanTerm::toString);
    return operator.infix() == null
        ? texts.collect(
            Collectors.joining(", ", operator.name().toLowerCase(Locale.ROOT) + "(", ")"))
        : texts.collect(Collectors.joining(" " + operator.infix() + " ", "(", ")"));
  }
}
