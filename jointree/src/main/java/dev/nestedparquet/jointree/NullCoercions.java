package dev.nestedparquet.jointree;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.ScalarType;
import java.util.List;

/** Gives SQL's {@code NULL}, and a column that is always null, the type that its place needs. */
final class NullCoercions {
  private NullCoercions() {}

  /** The term, or a null of this type if it has none of its own. */
  static ScanTerm orNullOf(ScalarType type, ScanTerm term) {
    return isVoid(term) ? Constant.ofNull(type) : term;
  }

  /** The operands, where each null has the type of the first other one. */
  static List<ScanTerm> meet(Operator operator, List<ScanTerm> operands) {
    ScalarType type =
        operands.stream()
            .filter(operand -> !isVoid(operand))
            .map(ScanTerm::type)
            .findFirst()
            .orElseGet(() -> defaultType(operator));
    return operands.stream().map(operand -> orNullOf(type, operand)).toList();
  }

  /** A null in place of a call that is null for every row, as Spark's optimizer would leave it. */
  static ScanTerm fold(ScanTerm term) {
    if (!(term instanceof Call call)) {
      return term;
    }
    List<ScanTerm> deciding =
        switch (call.operator()) {
          case AND, OR, IF -> List.of();
          case IN -> List.of(call.argument(0));
          default -> call.arguments();
        };
    return deciding.stream().anyMatch(NullCoercions::isNull) ? Constant.ofNull(call.type()) : call;
  }

  static boolean isNull(ScanTerm term) {
    return term instanceof Constant constant && constant.isNull();
  }

  private static ScalarType defaultType(Operator operator) {
    return switch (operator) {
      case AND, OR, NOT -> ScalarType.BOOLEAN;
      case STARTS_WITH, ENDS_WITH, CONTAINS -> ScalarType.STRING;
      case IF -> ScalarType.of(ScalarType.Kind.VOID);
      default -> ScalarType.DOUBLE;
    };
  }

  private static boolean isVoid(ScanTerm term) {
    return term.type().kind() == ScalarType.Kind.VOID;
  }
}
