package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.CaseWhen;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.In;
import org.apache.spark.sql.catalyst.expressions.InSet;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.LessThan;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.BooleanType;

/** Spark's expressions on scalars and structs that have a kernel. */
final class ScalarCalls {
  /** Each branch or operand nests the term one level deeper. */
  private static final int MAX_BRANCHES = 32;

  /** Those that are their operator on their own children, in either ANSI mode. */
  private static final Map<Class<?>, Operator> DIRECT =
      Map.ofEntries(
          Map.entry(EqualTo.class, Operator.EQUAL),
          Map.entry(EqualNullSafe.class, Operator.NULL_SAFE_EQUAL),
          Map.entry(LessThan.class, Operator.LESS),
          Map.entry(LessThanOrEqual.class, Operator.LESS_OR_EQUAL),
          Map.entry(GreaterThan.class, Operator.GREATER),
          Map.entry(GreaterThanOrEqual.class, Operator.GREATER_OR_EQUAL),
          Map.entry(In.class, Operator.IN),
          Map.entry(And.class, Operator.AND),
          Map.entry(Or.class, Operator.OR));

  private ScalarCalls() {}

  static Optional<ScanTerm> of(Expression expression, TermTranslator terms) {
    return onAnyType(expression, terms)
        .or(() -> isPlain(expression) ? onPlainScalars(expression, terms) : Optional.empty());
  }

  /**
   * Not so for an interval or a string with a collation, which vectors hold but kernels do not
   * know.
   */
  private static boolean isPlain(Expression expression) {
    return SparkTypes.toScalar(expression.dataType()).isPresent()
        && expression.children().forall(child -> SparkTypes.toScalar(child.dataType()).isPresent());
  }

  private static Optional<ScanTerm> onAnyType(Expression expression, TermTranslator terms) {
    if (expression instanceof IsNull test) {
      return Optional.of(Call.isNull(terms.term(test.child())));
    } else if (expression instanceof IsNotNull test) {
      return Optional.of(Call.not(Call.isNull(terms.term(test.child()))));
    } else if (expression instanceof GetStructField access) {
      return Optional.of(terms.term(access.child()))
          .filter(struct -> struct.fieldType() instanceof FieldType.Struct)
          .map(struct -> Call.field(struct, access.ordinal()));
    } else if (expression instanceof CreateNamedStruct struct) {
      return Optional.of(
          Call.struct(
              Constant.TRUE, Scala.list(struct.valExprs()).stream().map(terms::term).toList()));
    } else if (expression instanceof If
        || expression instanceof CaseWhen
        || expression instanceof Coalesce) {
      return choice(expression, terms);
    }
    return Optional.empty();
  }

  /**
   * A branch that is an empty list, or a null for a list or a struct, gets the narrowest type. The
   * result then has the type of the other branch as it is pruned, and can borrow its elements.
   */
  private static Optional<ScanTerm> choice(Expression choice, TermTranslator terms) {
    List<Expression> parts = Scala.list(choice.children());
    if (parts.size() > 2 * MAX_BRANCHES) {
      return Optional.empty();
    }
    boolean narrows =
        SparkTypes.stored(choice.dataType()).filter(ScalarType.class::isInstance).isEmpty()
            && parts.stream()
                .anyMatch(part -> !(part.dataType() instanceof BooleanType || holdsNothing(part)));
    return chain(
        choice instanceof Coalesce ? Operator.COALESCE : Operator.IF,
        parts.stream()
            .map(part -> narrows && holdsNothing(part) ? narrowest(part) : terms.term(part))
            .toList());
  }

  private static boolean holdsNothing(Expression branch) {
    return branch instanceof Literal literal
        && !(literal.dataType() instanceof BooleanType)
        && (literal.value() == null
            || (literal.value() instanceof ArrayData list && list.numElements() == 0));
  }

  private static ScanTerm narrowest(Expression nothing) {
    return nothing.nullable() ? Constant.ofNull(ListTypes.VOID) : Call.known(Operator.EMPTY_LIST);
  }

  /** Nests a CASE's pairs of a condition and a value, or the operands of coalesce, to the right. */
  private static Optional<ScanTerm> chain(Operator operator, List<ScanTerm> parts) {
    if (parts.size() <= 1) {
      return Optional.of(parts.isEmpty() ? Constant.ofNull(ListTypes.VOID) : parts.get(0));
    }
    int taken = operator == Operator.IF ? 2 : 1;
    return chain(operator, parts.subList(taken, parts.size()))
        .flatMap(
            rest ->
                Call.of(
                    operator,
                    Stream.concat(parts.stream().limit(taken), Stream.of(rest)).toList()));
  }

  private static Optional<ScanTerm> onPlainScalars(Expression expression, TermTranslator terms) {
    Operator direct = DIRECT.get(expression.getClass());
    if (direct != null) {
      return terms.call(direct, expression, AnsiMode.ON);
    } else if (expression instanceof Not not) {
      return Optional.of(Call.not(terms.term(not.child())));
    } else if (expression instanceof InSet set && !set.hset().isEmpty()) {
      return inSet(set, terms.term(set.child()));
    }
    return NumberCalls.of(expression, terms)
        .or(() -> MathCalls.of(expression, terms))
        .or(() -> TimeCalls.of(expression, terms))
        .or(() -> TextCalls.of(expression, terms));
  }

  /**
   * A set of floating-point values tells the two zeros apart in some of Spark's paths, so it is
   * left to them.
   */
  private static Optional<ScanTerm> inSet(InSet set, ScanTerm value) {
    ScalarType type = SparkTypes.toScalar(set.child().dataType()).orElseThrow();
    List<ScanTerm> arguments = new ArrayList<>(List.of(value));
    set.hset().foreach(member -> arguments.add(SparkTypes.constant(type, member)));
    return type.isFloatingPoint() ? Optional.empty() : Call.of(Operator.IN, arguments);
  }

  static AnsiMode mode(boolean failsOnError) {
    return failsOnError ? AnsiMode.ON : AnsiMode.OFF;
  }
}
