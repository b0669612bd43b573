package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.ExternalFunction;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An operator applied to arguments. Build it with {@link #of}, which checks their types.
 *
 * @param original the host's own code for the same call, which raises the host's error for a row
 *     that the kernel fails for; null if there is no host
 */
public record Call(
    Operator operator,
    List<ScanTerm> arguments,
    FieldType fieldType,
    AnsiMode mode,
    @Nullable ExternalFunction original)
    implements ScanTerm {
  public Call {
    arguments = List.copyOf(arguments);
  }

  /**
   * The call in ANSI mode, or nothing if the scan does not compute this operator on these types.
   */
  public static Optional<ScanTerm> of(Operator operator, List<ScanTerm> arguments) {
    return operator == Operator.NOT && arguments.get(0).fieldType().equals(ScalarType.BOOLEAN)
        ? Optional.of(not(arguments.get(0)))
        : of(operator, arguments, null, AnsiMode.ON).map(ScanTerm.class::cast);
  }

  /** Likewise in either mode, and with the result's type where the caller chooses it. */
  public static Optional<Call> of(
      Operator operator, List<ScanTerm> arguments, @Nullable FieldType wanted, AnsiMode mode) {
    if (operator == Operator.IN
        && !arguments.stream().skip(1).allMatch(Constant.class::isInstance)) {
      return Optional.empty();
    }
    List<FieldType> types = arguments.stream().map(ScanTerm::fieldType).toList();
    return Optional.ofNullable(operator.signature().result(types, wanted))
        .map(type -> new Call(operator, arguments, type, mode, null));
  }

  /** A call that is known to be well typed. */
  public static ScanTerm known(Operator operator, ScanTerm... arguments) {
    return of(operator, List.of(arguments)).orElseThrow();
  }

  /** A number as a wider type, or nothing if the scan does not compute that cast. */
  public static Optional<ScanTerm> cast(ScanTerm value, ScalarType to) {
    return value.fieldType().equals(to)
        ? Optional.of(value)
        : of(Operator.WIDEN, List.of(value), to, AnsiMode.ON).map(ScanTerm.class::cast);
  }

  /** One field of a struct. */
  public static ScanTerm field(ScanTerm struct, int index) {
    if (struct instanceof Call call && call.operator == Operator.STRUCT) {
      return call.argument(1 + index);
    }
    FieldType type = ((FieldType.Struct) struct.fieldType()).fields().get(index).type();
    return of(
            Operator.FIELD, List.of(struct, Constant.of(ScalarType.INT, index)), type, AnsiMode.ON)
        .orElseThrow();
  }

  /** A struct, whose fields must be null wherever it is not present. */
  public static ScanTerm struct(ScanTerm present, List<ScanTerm> fields) {
    return of(Operator.STRUCT, Stream.concat(Stream.of(present), fields.stream()).toList())
        .orElseThrow();
  }

  /** The test that a value of any type is null. */
  public static ScanTerm isNull(ScanTerm value) {
    if (value instanceof Call call && call.operator == Operator.STRUCT) {
      return not(call.argument(0));
    }
    if (value instanceof ScanColumn.ListValue list) {
      return not(new ScanColumn.FieldPresent(list.occurrence(), list.path()));
    }
    return value.nullable() || value.canFail() ? test(Operator.IS_NULL, value) : Constant.FALSE;
  }

  /** The negation of a condition; two of them cancel. */
  public static ScanTerm not(ScanTerm condition) {
    if (condition instanceof Constant constant && !constant.isNull()) {
      return constant.equals(Constant.TRUE) ? Constant.FALSE : Constant.TRUE;
    }
    return condition instanceof Call call && call.operator == Operator.NOT
        ? call.argument(0)
        : test(Operator.NOT, condition);
  }

  /** A test that is known to be well typed. */
  public static Call test(Operator operator, ScanTerm... arguments) {
    return new Call(operator, List.of(arguments), ScalarType.BOOLEAN, AnsiMode.ON, null);
  }

  /** The operands of a chain of ANDs. */
  public static List<ScanTerm> conjuncts(ScanTerm condition) {
    return condition instanceof Call call && call.operator == Operator.AND
        ? call.arguments.stream().flatMap(side -> conjuncts(side).stream()).toList()
        : List.of(condition);
  }

  public Call withOriginal(ExternalFunction function) {
    return new Call(operator, arguments, fieldType, mode, function);
  }

  /** The same call on other arguments of the same types. */
  public Call withArguments(List<ScanTerm> others) {
    return new Call(operator, others, fieldType, mode, original);
  }

  public ScanTerm argument(int index) {
    return arguments.get(index);
  }

  @Override
  public boolean nullable() {
    return switch (operator.nullability()) {
      case NEVER -> false;
      case OF_ARGUMENTS -> arguments.stream().anyMatch(ScanTerm::nullable);
      case ALWAYS -> true;
    };
  }

  /** Whether the operator can fail, whatever its arguments do. */
  public boolean canFailItself() {
    return operator.failureCondition().canFail(index -> argument(index).type(), fieldType, mode);
  }

  @Override
  public boolean canFail() {
    return canFailItself() || arguments.stream().anyMatch(ScanTerm::canFail);
  }

  /** Many rows may share one long list, and a lambda that sees the row makes a new one for each. */
  @Override
  public boolean mayGrow() {
    return (!(fieldType instanceof ScalarType)
            && arguments.stream()
                .anyMatch(term -> term instanceof Lambda lambda && lambda.captures()))
        || ScanTerm.super.mayGrow();
  }

  @Override
  public String toString() {
    return operator.isCast()
        ? "cast(" + argument(0) + " AS " + fieldType + ")"
        : operator.format(arguments.stream().map(ScanTerm::toString).toList());
  }
}
