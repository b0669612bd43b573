package dev.nestedparquet.bridge.internal.catalyst;

import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetArrayStructFields;
import org.apache.spark.sql.catalyst.expressions.SortArray;
import org.apache.spark.sql.catalyst.expressions.aggregate.Average;
import org.apache.spark.sql.catalyst.expressions.aggregate.CollectList;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.First;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Translates the aggregates of a group. */
final class CatalystReductions {
  private final CatalystTerms terms;
  private final Sessions sessions;

  CatalystReductions(CatalystTerms terms, Sessions sessions) {
    this.terms = terms;
    this.sessions = sessions;
  }

  Expression of(Reduction reduction, Type type) {
    if (reduction.kind() == Reduction.Kind.ANY) {
      return any(reduction.arguments().get(0));
    }
    List<Expression> arguments = terms.all(reduction.arguments());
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
    return new First(Conformance.asArray(terms.raw(term)), false).toAggregateExpression();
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
