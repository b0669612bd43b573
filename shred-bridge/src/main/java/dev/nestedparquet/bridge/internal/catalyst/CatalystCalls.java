package dev.nestedparquet.bridge.internal.catalyst;

import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.UTC;
import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.cast;
import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.invoke;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.spark.internal.CatalystApi;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Abs;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.ArrayJoin;
import org.apache.spark.sql.catalyst.expressions.CeilExpressionBuilder;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.Concat;
import org.apache.spark.sql.catalyst.expressions.Contains;
import org.apache.spark.sql.catalyst.expressions.Cos;
import org.apache.spark.sql.catalyst.expressions.Cosh;
import org.apache.spark.sql.catalyst.expressions.DayOfMonth;
import org.apache.spark.sql.catalyst.expressions.EndsWith;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Exp;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.FloorExpressionBuilder;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Greatest;
import org.apache.spark.sql.catalyst.expressions.Hour;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Least;
import org.apache.spark.sql.catalyst.expressions.Length;
import org.apache.spark.sql.catalyst.expressions.LessThan;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Like;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Log;
import org.apache.spark.sql.catalyst.expressions.Lower;
import org.apache.spark.sql.catalyst.expressions.Minute;
import org.apache.spark.sql.catalyst.expressions.Month;
import org.apache.spark.sql.catalyst.expressions.Multiply;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.expressions.Pow;
import org.apache.spark.sql.catalyst.expressions.Round;
import org.apache.spark.sql.catalyst.expressions.Second;
import org.apache.spark.sql.catalyst.expressions.Sin;
import org.apache.spark.sql.catalyst.expressions.Sinh;
import org.apache.spark.sql.catalyst.expressions.Sqrt;
import org.apache.spark.sql.catalyst.expressions.StartsWith;
import org.apache.spark.sql.catalyst.expressions.StringReplace;
import org.apache.spark.sql.catalyst.expressions.StringTrim;
import org.apache.spark.sql.catalyst.expressions.Substring;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.catalyst.expressions.TruncTimestamp;
import org.apache.spark.sql.catalyst.expressions.TryDivide;
import org.apache.spark.sql.catalyst.expressions.UnaryMinus;
import org.apache.spark.sql.catalyst.expressions.UnixDate;
import org.apache.spark.sql.catalyst.expressions.UnixSeconds;
import org.apache.spark.sql.catalyst.expressions.Upper;
import org.apache.spark.sql.catalyst.expressions.Year;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import scala.Option;

/**
 * Translates the built-in functions. Each is Spark's own expression where that means the same on
 * every release, since the scan has kernels for those. The others are routines of this package.
 */
final class CatalystCalls {
  private static final double LONG_RANGE = 0x1p63;

  private CatalystCalls() {}

  static Expression of(
      Sessions sessions, Builtin function, List<Expression> arguments, DataType type) {
    Expression first = arguments.get(0);
    Expression last = arguments.get(arguments.size() - 1);
    return switch (function) {
      case ADD -> sessions.keepingType(new Add(first, last));
      case SUBTRACT -> sessions.keepingType(new Subtract(first, last));
      case MULTIPLY -> sessions.keepingType(new Multiply(first, last));
      case REMAINDER -> sessions.keepingType(CatalystApi.remainderOrNull(first, last));
      case DIVIDE -> new TryDivide(first, last).replacement();
      case NEGATE -> new UnaryMinus(first, true);
      case ABS -> new Abs(first, true);
      case EQUAL -> new EqualTo(first, last);
      case NOT_EQUAL -> new Not(new EqualTo(first, last));
      case LESS -> new LessThan(first, last);
      case LESS_OR_EQUAL -> new LessThanOrEqual(first, last);
      case GREATER -> new GreaterThan(first, last);
      case GREATER_OR_EQUAL -> new GreaterThanOrEqual(first, last);
      case AND -> new And(first, last);
      case OR -> new Or(first, last);
      case NOT -> first instanceof IsNull isNull ? new IsNotNull(isNull.child()) : new Not(first);
      case FLOOR -> rounded(first, FloorExpressionBuilder.build("floor", seq(List.of(first))));
      case CEIL -> rounded(first, CeilExpressionBuilder.build("ceil", seq(List.of(first))));
      case ROUND -> round(first, last, type);
      case SQRT -> new Sqrt(first);
      case POW -> new Pow(first, last);
      case EXP -> new Exp(first);
      case SIN -> new Sin(first);
      case COS -> new Cos(first);
      case SINH -> new Sinh(first);
      case COSH -> new Cosh(first);
      case LN -> new Log(first);
      case LEAST -> new Least(seq(arguments));
      case GREATEST -> new Greatest(seq(arguments));
      case COALESCE -> new Coalesce(seq(arguments));
      case IS_NULL -> new IsNull(first);
      case TRY_CAST -> CatalystCasts.tryCast(first, type);
      case LOWER -> new Lower(first);
      case UPPER -> new Upper(first);
      case LENGTH -> new Length(first);
      case CONCAT -> new Concat(seq(arguments));
      case CONTAINS -> new Contains(first, last);
      case STARTS_WITH -> new StartsWith(first, last);
      case ENDS_WITH -> new EndsWith(first, last);
      case SUBSTRING -> new Substring(first, clamped(arguments.get(1)), clamped(last));
      case TRIM -> new StringTrim(first, Option.<Expression>apply(CatalystNodes.text(" \t\r\n")));
      case REPLACE -> new StringReplace(first, arguments.get(1), last);
      case MATCHES -> invoke(TextRoutines.class, "matches", type, first, last);
      case EXTRACT -> invoke(TextRoutines.class, "extract", type, first, arguments.get(1), last);
      case SPLIT -> invoke(TextRoutines.class, "split", type, first, last);
      case JOIN -> new ArrayJoin(first, last, Option.empty());
      case LIKE -> new Like(first, last);
      case YEAR -> new Year(first);
      case MONTH -> new Month(first);
      case DAY -> new DayOfMonth(first);
      case HOUR -> new Hour(first, UTC);
      case MINUTE -> new Minute(first, UTC);
      case SECOND -> new Second(first, UTC);
      case EPOCH_SECONDS -> new UnixSeconds(first);
      case TRUNCATE ->
          new TruncTimestamp(invoke(TimeRoutines.class, "unit", last.dataType(), last), first, UTC);
      case ADD_DAYS -> invoke(TimeRoutines.class, "addDays", type, first, last);
      case SUBTRACT_DATES -> new Subtract(days(first), days(last));
    };
  }

  /**
   * Spark's floor and ceil clamp a real that is out of range. The language fails, as the cast does.
   */
  private static Expression rounded(Expression value, Expression rounded) {
    if (value.dataType() instanceof DecimalType) {
      return cast(rounded, DataTypes.LongType);
    }
    Expression limit = new Literal(LONG_RANGE, DataTypes.DoubleType);
    return new If(
        new LessThan(new Abs(value, false), limit), rounded, cast(value, DataTypes.LongType));
  }

  /** Spark rounds only to constant digits, and has had faults where they are negative. */
  private static Expression round(Expression value, Expression digits, DataType type) {
    if (digits instanceof Literal literal
        && literal.value() instanceof Long known
        && known >= 0
        && known <= DecimalType.MAX_SCALE()) {
      Expression rounded = new Round(value, CatalystNodes.smallInteger(known.intValue()));
      // The types differ if the digits were folded to a constant only after the program was typed.
      if (rounded.dataType().equals(type)) {
        return rounded;
      }
    }
    if (type instanceof DecimalType decimal) {
      Expression precision = CatalystNodes.smallInteger(decimal.precision());
      Expression scale = CatalystNodes.smallInteger(decimal.scale());
      return invoke(NumberRoutines.class, "roundDecimal", type, value, digits, precision, scale);
    }
    String routine = type.equals(DataTypes.LongType) ? "roundInt" : "roundReal";
    return invoke(NumberRoutines.class, routine, type, value, digits);
  }

  private static Expression clamped(Expression value) {
    return invoke(NumberRoutines.class, "clamp", DataTypes.IntegerType, value);
  }

  private static Expression days(Expression date) {
    return cast(new UnixDate(date), DataTypes.LongType);
  }
}
