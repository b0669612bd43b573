package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.SparkRelease;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Atan2;
import org.apache.spark.sql.catalyst.expressions.Ceil;
import org.apache.spark.sql.catalyst.expressions.Cos;
import org.apache.spark.sql.catalyst.expressions.Cosh;
import org.apache.spark.sql.catalyst.expressions.Exp;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Floor;
import org.apache.spark.sql.catalyst.expressions.Greatest;
import org.apache.spark.sql.catalyst.expressions.Hypot;
import org.apache.spark.sql.catalyst.expressions.IsNaN;
import org.apache.spark.sql.catalyst.expressions.Least;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Log;
import org.apache.spark.sql.catalyst.expressions.Log10;
import org.apache.spark.sql.catalyst.expressions.Pow;
import org.apache.spark.sql.catalyst.expressions.Round;
import org.apache.spark.sql.catalyst.expressions.Sin;
import org.apache.spark.sql.catalyst.expressions.Sinh;
import org.apache.spark.sql.catalyst.expressions.Sqrt;
import org.apache.spark.sql.catalyst.expressions.Tan;
import org.apache.spark.sql.catalyst.expressions.Tanh;
import org.apache.spark.sql.catalyst.expressions.WidthBucket;
import org.apache.spark.sql.types.DecimalType;

/** Spark's mathematical functions. */
final class MathCalls {
  private static final Map<Class<?>, Operator> DIRECT =
      Map.ofEntries(
          Map.entry(Sqrt.class, Operator.SQRT),
          Map.entry(Pow.class, Operator.POW),
          Map.entry(Exp.class, Operator.EXP),
          Map.entry(Log.class, Operator.LN),
          Map.entry(Log10.class, Operator.LOG10),
          Map.entry(Sin.class, Operator.SIN),
          Map.entry(Cos.class, Operator.COS),
          Map.entry(Tan.class, Operator.TAN),
          Map.entry(Sinh.class, Operator.SINH),
          Map.entry(Cosh.class, Operator.COSH),
          Map.entry(Tanh.class, Operator.TANH),
          Map.entry(Atan2.class, Operator.ATAN2),
          Map.entry(Hypot.class, Operator.HYPOT),
          Map.entry(WidthBucket.class, Operator.WIDTH_BUCKET),
          Map.entry(IsNaN.class, Operator.IS_NAN),
          Map.entry(Least.class, Operator.LEAST),
          Map.entry(Greatest.class, Operator.GREATEST));

  private static final int MAX_ROUNDED_DIGITS = 15;

  private MathCalls() {}

  static Optional<ScanTerm> of(Expression expression, TermTranslator terms) {
    if (expression instanceof Round round) {
      return round(round, terms);
    } else if (expression instanceof Floor || expression instanceof Ceil) {
      return terms.call(
          expression instanceof Floor ? Operator.FLOOR : Operator.CEIL,
          expression,
          ScalarCalls.mode(SparkRelease.failsOnOverflow(expression)));
    }
    Operator direct = DIRECT.get(expression.getClass());
    return direct == null ? Optional.empty() : terms.call(direct, expression, AnsiMode.ON);
  }

  private static Optional<ScanTerm> round(Round round, TermTranslator terms) {
    if (!(round.scale() instanceof Literal literal && literal.value() instanceof Integer digits)
        || digits < 0) {
      return Optional.empty();
    }
    if (round.dataType() instanceof DecimalType type) {
      return Call.of(
              Operator.TO_DECIMAL,
              List.of(terms.term(round.child())),
              ScalarType.decimal(type.precision(), type.scale()),
              AnsiMode.OFF)
          .map(ScanTerm.class::cast);
    }
    return digits <= MAX_ROUNDED_DIGITS
        ? terms.callOnChild(
            Operator.ROUND, round, round.child(), Constant.of(ScalarType.INT, digits))
        : Optional.empty();
  }
}
