package dev.nestedparquet.bridge.internal.catalyst;

import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.spark.internal.CatalystApi;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.CreateArray;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetArrayItem;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.TryEval;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Translates terms over one row. Expressions take their ANSI mode from the configuration that is
 * active when they are made, so this runs within {@link Sessions#withLanguageRules}.
 */
final class CatalystTerms {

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
    return CatalystNodes.deferFailure(operation(term));
  }

  private Expression operation(RowTerm term) {
    if (term instanceof RowTerm.Special special) {
      return special(special);
    } else if (term instanceof RowTerm.EngineCall call) {
      return ((SessionFunction) call.function()).apply(all(call.arguments()));
    } else if (RowTerms.is(term, Builtin.IS_NULL)) {
      return new IsNull(raw(term.arguments().get(0)));
    }
    RowTerm.Call call = (RowTerm.Call) term;
    return CatalystCalls.of(
        sessions, call.function(), all(call.arguments()), LanguageTypes.of(call.type()));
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

  private Expression special(RowTerm.Special term) {
    List<RowTerm> arguments = term.arguments();
    return switch (term.form()) {
      case CAST -> CatalystCasts.cast(of(arguments.get(0)), LanguageTypes.of(term.type()));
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
      case ELEMENT ->
          new GetArrayItem(
              Conformance.asArray(raw(arguments.get(0))),
              CatalystNodes.invoke(
                  NumberRoutines.class, "index", DataTypes.IntegerType, of(arguments.get(1))),
              /* failOnError= */ false);
      case TRY -> new TryEval(of(arguments.get(0)));
      case FAIL -> CatalystApi.failure(of(arguments.get(0)), LanguageTypes.of(term.type()));
    };
  }
}
