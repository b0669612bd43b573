package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Abs;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.BinaryArithmetic;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Divide;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IntegralDivide;
import org.apache.spark.sql.catalyst.expressions.MakeDecimal;
import org.apache.spark.sql.catalyst.expressions.Multiply;
import org.apache.spark.sql.catalyst.expressions.Remainder;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.catalyst.expressions.UnaryMinus;
import org.apache.spark.sql.catalyst.expressions.UnscaledValue;
import org.apache.spark.sql.types.DecimalType;

/** Spark's arithmetic, and its casts among numbers and booleans. */
final class NumberCalls {
  /** Spark rounds a decimal to this many digits when it changes the sign. */
  private static final int NEGATED_DIGITS = 34;

  /** A double tells apart all decimals of this many digits. */
  private static final int DOUBLE_DIGITS = 15;

  private static final Map<Class<?>, Operator> ARITHMETIC =
      Map.of(
          Add.class, Operator.ADD,
          Subtract.class, Operator.SUBTRACT,
          Multiply.class, Operator.MULTIPLY,
          Divide.class, Operator.DIVIDE,
          IntegralDivide.class, Operator.INTEGRAL_DIVIDE,
          Remainder.class, Operator.REMAINDER);

  private NumberCalls() {}

  static Optional<ScanTerm> of(Expression expression, TermTranslator terms) {
    Operator arithmetic = ARITHMETIC.get(expression.getClass());
    if (arithmetic != null) {
      var mode = ((BinaryArithmetic) expression).evalMode();
      // To divide doubles, try_divide does just what Spark does outside ANSI mode.
      boolean dividesDoubles = expression instanceof Divide && digits(expression) == 0;
      return (mode.equals(EvalMode.TRY()) && !dividesDoubles) || hasHugeQuotient(expression)
          ? Optional.empty()
          : call(arithmetic, expression, mode.equals(EvalMode.ANSI()), terms);
    } else if (expression instanceof UnaryMinus minus && digits(minus) <= NEGATED_DIGITS) {
      return call(Operator.NEGATE, minus, minus.failOnError(), terms);
    } else if (expression instanceof Abs abs && digits(abs) <= NEGATED_DIGITS) {
      return call(Operator.ABS, abs, abs.failOnError(), terms);
    } else if (expression instanceof UnscaledValue) {
      return terms.call(Operator.UNSCALED, expression, AnsiMode.ON);
    } else if (expression instanceof MakeDecimal make) {
      return terms.call(Operator.OF_UNSCALED, make, ScalarCalls.mode(!make.nullOnOverflow()));
    }
    return expression instanceof Cast cast ? cast(cast, terms) : Optional.empty();
  }

  private static Optional<ScanTerm> call(
      Operator operator, Expression expression, boolean ansi, TermTranslator terms) {
    return terms.call(
        digits(expression) > 0 ? operator.onDecimals() : operator,
        expression,
        ScalarCalls.mode(ansi));
  }

  private static Optional<ScanTerm> cast(Cast cast, TermTranslator terms) {
    ScalarType to = SparkTypes.toScalar(cast.dataType()).orElseThrow();
    Optional<ScanTerm> widened = Call.cast(terms.term(cast.child()), to);
    if (widened.isPresent()) {
      return widened;
    } else if (digits(cast) > 0) {
      // Outside ANSI mode a decimal that overflows is null, which is what try_cast asks for.
      return terms.call(
          Operator.TO_DECIMAL, cast, ScalarCalls.mode(cast.evalMode().equals(EvalMode.ANSI())));
    }
    // Depending on how it holds a decimal, Spark may check and convert it by way of a double.
    boolean viaDouble =
        cast.ansiEnabled() && Vector.unusedBits(to) > 0 && digits(cast.child()) > DOUBLE_DIGITS;
    return terms
        .call(Operator.CAST, cast, ScalarCalls.mode(cast.ansiEnabled()))
        .filter(call -> !viaDouble && !(cast.isTryCast() && ((Call) call).canFailItself()));
  }

  /** Spark finds a remainder by way of the quotient, and fails if that has too many digits. */
  private static boolean hasHugeQuotient(Expression expression) {
    return expression instanceof Remainder remainder
        && remainder.left().dataType() instanceof DecimalType left
        && remainder.right().dataType() instanceof DecimalType right
        && left.precision() - left.scale() + right.scale() > DecimalType.MAX_PRECISION();
  }

  /** The precision of a decimal; 0 for any other type. */
  private static int digits(Expression expression) {
    return expression.dataType() instanceof DecimalType decimal ? decimal.precision() : 0;
  }
}
