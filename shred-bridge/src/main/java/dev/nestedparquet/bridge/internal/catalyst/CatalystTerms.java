package dev.nestedparquet.bridge.internal.catalyst;

import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.cast;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.spark.internal.CatalystApi;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.expressions.Abs;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.CeilExpressionBuilder;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.Concat;
import org.apache.spark.sql.catalyst.expressions.Contains;
import org.apache.spark.sql.catalyst.expressions.Cos;
import org.apache.spark.sql.catalyst.expressions.Cosh;
import org.apache.spark.sql.catalyst.expressions.CreateArray;
import org.apache.spark.sql.catalyst.expressions.DayOfMonth;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Exp;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.FloorExpressionBuilder;
import org.apache.spark.sql.catalyst.expressions.GetArrayStructFields;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Greatest;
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
import org.apache.spark.sql.catalyst.expressions.Month;
import org.apache.spark.sql.catalyst.expressions.Multiply;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.expressions.Pow;
import org.apache.spark.sql.catalyst.expressions.RuntimeReplaceable;
import org.apache.spark.sql.catalyst.expressions.Sin;
import org.apache.spark.sql.catalyst.expressions.Sinh;
import org.apache.spark.sql.catalyst.expressions.SortArray;
import org.apache.spark.sql.catalyst.expressions.Sqrt;
import org.apache.spark.sql.catalyst.expressions.StartsWith;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.catalyst.expressions.TryDivide;
import org.apache.spark.sql.catalyst.expressions.TryEval;
import org.apache.spark.sql.catalyst.expressions.UnaryMinus;
import org.apache.spark.sql.catalyst.expressions.Upper;
import org.apache.spark.sql.catalyst.expressions.Year;
import org.apache.spark.sql.catalyst.expressions.aggregate.Average;
import org.apache.spark.sql.catalyst.expressions.aggregate.CollectList;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.First;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Translates terms over one row. Expressions take their ANSI mode from the configuration that is
 * active when they are made, so this runs within {@link Sessions#withLanguageRules}.
 */
final class CatalystTerms {
  private static final double LONG_RANGE = 0x1p63;

  private final Map<Column, Attribute> columns;
  private final Sessions sessions;

  CatalystTerms(Map<Column, Attribute> columns, Sessions sessions) {
    this.columns = columns;
    this.sessions = sessions;
  }

  /** The term's value, in the type that {@link LanguageTypes#of} gives. */
  Expression of(RowTerm term) {
    return Conformance.conform(raw(term), term.type());
  }

  /** The term's value, where a struct or array may still have the type that its input gave it. */
  Expression raw(RowTerm term) {
    if (term instanceof Column column) {
      return Objects.requireNonNull(columns.get(column), column.name());
    } else if (term instanceof RowTerm.Literal literal) {
      return literal(literal.value(), literal.type());
    } else if (term instanceof RowTerm.UserCall call) {
      return JavaFunctions.call(sessions, call.function(), all(call.arguments()));
    }
    return deferFailure(
        term instanceof RowTerm.Call call ? call(call) : special((RowTerm.Special) term));
  }

  List<Expression> all(List<RowTerm> terms) {
    return terms.stream().map(this::of).toList();
  }

  private static Expression literal(@Nullable Object value, Type type) {
    DataType sparkType = LanguageTypes.of(type);
    return type instanceof Type.Bag
        ? Conformance.empty(sparkType)
        : new Literal(
            CatalystTypeConverters.createToCatalystConverter(sparkType).apply(value), sparkType);
  }

  /**
   * Computes a constant now, and turns its error into one that is raised at run time. Spark would
   * raise it while planning, even if no row ever reaches the constant.
   */
  private static Expression deferFailure(Expression value) {
    if (!value.foldable() || value.exists(part -> part instanceof RuntimeReplaceable)) {
      return value;
    }
    try {
      return new Literal(value.eval(null), value.dataType());
    } catch (RuntimeException e) {
      if (e instanceof SparkThrowable || e instanceof ArithmeticException) {
        return CatalystApi.failure(
            CatalystNodes.text(String.valueOf(e.getMessage())), value.dataType());
      }
      throw e;
    }
  }

  private Expression special(RowTerm.Special term) {
    List<RowTerm> arguments = term.arguments();
    return switch (term.form()) {
      case CAST -> cast(of(arguments.get(0)), LanguageTypes.of(term.type()));
      case IF -> new If(of(arguments.get(0)), of(arguments.get(1)), of(arguments.get(2)));
      case SAME -> {
        Expression left = of(arguments.get(0));
        Expression right = of(arguments.get(1));
        // Plain equality differs only by giving null for false, which a condition treats alike.
        yield left.nullable() && right.nullable()
            ? new EqualNullSafe(left, right)
            : new EqualTo(left, right);
      }
      case STRUCT -> Conformance.struct(((Type.Tuple) term.type()).names(), all(arguments));
      case FIELD ->
          Conformance.field(
              raw(arguments.get(0)), ((Long) of(arguments.get(1)).eval(null)).intValue());
      case ARRAY ->
          arguments.isEmpty() ? literal(null, term.type()) : new CreateArray(seq(all(arguments)));
      case TRY -> new TryEval(of(arguments.get(0)));
      case FAIL -> CatalystApi.failure(of(arguments.get(0)), LanguageTypes.of(term.type()));
    };
  }

  private Expression call(RowTerm.Call call) {
    if (call.function() == Builtin.IS_NULL) {
      return new IsNull(raw(call.arguments().get(0)));
    }
    List<Expression> arguments = all(call.arguments());
    Expression first = arguments.get(0);
    Expression last = arguments.get(arguments.size() - 1);
    return switch (call.function()) {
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
      case LOWER -> new Lower(first);
      case UPPER -> new Upper(first);
      case LENGTH -> new Length(first);
      case CONCAT -> new Concat(seq(arguments));
      case CONTAINS -> new Contains(first, last);
      case STARTS_WITH -> new StartsWith(first, last);
      case LIKE -> new Like(first, last);
      case YEAR -> new Year(first);
      case MONTH -> new Month(first);
      case DAY -> new DayOfMonth(first);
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

  Expression reduction(Reduction reduction, Type type) {
    if (reduction.kind() == Reduction.Kind.ANY) {
      return any(reduction.arguments().get(0));
    }
    List<Expression> arguments = all(reduction.arguments());
    Expression value = arguments.isEmpty() ? CatalystNodes.smallInteger(1) : arguments.get(0);
    return switch (reduction.kind()) {
      case COUNT -> new Count(seq(List.of(value))).toAggregateExpression();
      case SUM -> new Sum(value).toAggregateExpression();
      case TRY_SUM -> sessions.function("try_sum", value).toAggregateExpression();
      case MIN -> new Min(value).toAggregateExpression();
      case MAX -> new Max(value).toAggregateExpression();
      case AVG -> new Average(value).toAggregateExpression();
      case PRODUCT -> JavaFunctions.product(value, type);
      case USER -> JavaFunctions.aggregate(Objects.requireNonNull(reduction.function()), value);
      case COLLECT, ANY -> collect(arguments);
    };
  }

  Expression any(RowTerm term) {
    return new First(Conformance.asArray(raw(term)), false).toAggregateExpression();
  }

  /**
   * Spark's collect_list drops nulls and keeps no order. So an element that may be null, or that
   * has a position to sort by, is collected in a struct and taken out afterwards.
   */
  private static Expression collect(List<Expression> arguments) {
    Expression element = arguments.get(0);
    boolean ordered = arguments.size() > 1;
    if (!ordered && !element.nullable()) {
      return new CollectList(element).toAggregateExpression();
    }
    Expression wrapped =
        ordered
            ? Conformance.struct(List.of("position", "element"), List.of(arguments.get(1), element))
            : Conformance.struct(List.of("element"), arguments);
    Expression list = new CollectList(wrapped).toAggregateExpression();
    StructField[] fields = ((StructType) wrapped.dataType()).fields();
    int last = fields.length - 1;
    return new GetArrayStructFields(
        ordered ? new SortArray(list) : list,
        fields[last],
        last,
        fields.length,
        element.nullable());
  }
}
