package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.ArrayContains;
import org.apache.spark.sql.catalyst.expressions.ArrayDistinct;
import org.apache.spark.sql.catalyst.expressions.ArrayJoin;
import org.apache.spark.sql.catalyst.expressions.ArrayMax;
import org.apache.spark.sql.catalyst.expressions.ArrayMin;
import org.apache.spark.sql.catalyst.expressions.ArrayPosition;
import org.apache.spark.sql.catalyst.expressions.ArraySort;
import org.apache.spark.sql.catalyst.expressions.ArraysZip;
import org.apache.spark.sql.catalyst.expressions.CreateArray;
import org.apache.spark.sql.catalyst.expressions.ElementAt;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Flatten;
import org.apache.spark.sql.catalyst.expressions.GetArrayItem;
import org.apache.spark.sql.catalyst.expressions.GetArrayStructFields;
import org.apache.spark.sql.catalyst.expressions.GetMapValueUtil;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.MapEntries;
import org.apache.spark.sql.catalyst.expressions.MapFromArrays;
import org.apache.spark.sql.catalyst.expressions.MapFromEntries;
import org.apache.spark.sql.catalyst.expressions.MapKeys;
import org.apache.spark.sql.catalyst.expressions.MapValues;
import org.apache.spark.sql.catalyst.expressions.Size;
import org.apache.spark.sql.catalyst.expressions.Slice;
import org.apache.spark.sql.catalyst.expressions.SortArray;
import org.apache.spark.sql.catalyst.expressions.StringSplit;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;

/** Spark's expressions on lists and maps that have a kernel. */
final class ListCalls {
  private ListCalls() {}

  static Optional<ScanTerm> of(Expression expression, TermTranslator terms) {
    return lookup(expression, terms)
        .or(() -> view(expression, terms))
        .or(() -> comparing(expression, terms))
        .or(() -> LambdaCalls.of(expression, terms));
  }

  private static Optional<ScanTerm> lookup(Expression expression, TermTranslator terms) {
    if (expression instanceof Size size) {
      return terms
          .call(Operator.SIZE, size, AnsiMode.ON)
          .map(
              call ->
                  size.legacySizeOfNull()
                      ? Call.known(Operator.COALESCE, call, Constant.of(ScalarType.INT, -1))
                      : call);
    } else if (expression instanceof GetArrayItem item) {
      return terms.call(Operator.GET, item, ScalarCalls.mode(item.failOnError()));
    } else if (expression instanceof GetMapValueUtil
        && expression.children().head().dataType() instanceof MapType map) {
      return isPlain(map.keyType())
          ? terms.call(Operator.MAP_VALUE, expression, AnsiMode.ON)
          : Optional.empty();
    } else if (expression instanceof ElementAt at && at.defaultValueOutOfBound().isEmpty()) {
      if (!at.failOnError()
          && at.right() instanceof Literal literal
          && literal.value() instanceof Integer position
          && position > 0) {
        // This form cannot fail, which spares the terms around it their guards.
        List<ScanTerm> arguments =
            List.of(terms.term(at.left()), Constant.of(ScalarType.INT, position - 1));
        return Call.of(Operator.GET, arguments, null, AnsiMode.OFF).map(ScanTerm.class::cast);
      }
      return terms.call(Operator.ELEMENT_AT, at, ScalarCalls.mode(at.failOnError()));
    }
    return Optional.empty();
  }

  private static Optional<ScanTerm> view(Expression expression, TermTranslator terms) {
    if (expression instanceof GetArrayStructFields access) {
      return fields(terms.term(access.child()), access.ordinal());
    } else if (expression instanceof MapKeys keys) {
      return fields(terms.term(keys.child()), 0);
    } else if (expression instanceof MapValues values) {
      return fields(terms.term(values.child()), 1);
    } else if (expression instanceof MapEntries entries) {
      return Optional.of(terms.term(entries.child()));
    } else if (expression instanceof Slice) {
      return terms.call(Operator.SLICE, expression, AnsiMode.ON);
    } else if (expression instanceof StringSplit split) {
      return TextCalls.split(split, terms);
    } else if (expression instanceof Flatten) {
      return terms.call(Operator.FLATTEN, expression, AnsiMode.ON);
    } else if (expression instanceof ArraysZip) {
      return terms.call(Operator.ZIP, expression, AnsiMode.ON);
    } else if (expression instanceof CreateArray) {
      return terms.call(Operator.LIST, expression, AnsiMode.ON);
    } else if (expression instanceof MapFromEntries map) {
      return toMap(terms.term(map.child()), map.dataType());
    } else if (expression instanceof MapFromArrays map) {
      return terms
          .call(Operator.ZIP_EVENLY, map, AnsiMode.ON)
          .flatMap(pairs -> toMap(pairs, map.dataType()));
    } else if (expression instanceof ArrayJoin join
        && join.nullReplacement().forall(text -> text instanceof Literal && !text.nullable())) {
      // Spark's two evaluators disagree on whether any other replacement comes first or last.
      return terms.call(Operator.LIST_JOIN, join, AnsiMode.ON);
    }
    return Optional.empty();
  }

  /** The functions that compare a list's elements. */
  private static Optional<ScanTerm> comparing(Expression expression, TermTranslator terms) {
    if (expression.children().isEmpty()
        || !(expression.children().head().dataType() instanceof ArrayType list)
        || !isPlain(list.elementType())) {
      return Optional.empty();
    } else if (expression instanceof ArrayContains) {
      return terms.call(Operator.LIST_CONTAINS, expression, AnsiMode.ON);
    } else if (expression instanceof ArrayPosition) {
      return terms.call(Operator.LIST_POSITION, expression, AnsiMode.ON);
    } else if (expression instanceof ArrayMin) {
      return terms.call(Operator.LIST_MIN, expression, AnsiMode.ON);
    } else if (expression instanceof ArrayMax) {
      return terms.call(Operator.LIST_MAX, expression, AnsiMode.ON);
    } else if (expression instanceof ArrayDistinct && hasOneEquality(list.elementType())) {
      return terms.call(Operator.LIST_DISTINCT, expression, AnsiMode.ON);
    } else if (expression instanceof SortArray sort
        && hasOneEquality(list.elementType())
        && sort.ascendingOrder() instanceof Literal literal
        && literal.value() instanceof Boolean ascending) {
      Constant upwards = ascending ? Constant.TRUE : Constant.FALSE;
      return Call.of(Operator.LIST_SORT, List.of(terms.term(sort.base()), upwards, upwards));
    } else if (expression instanceof ArraySort sort && Catalyst.hasDefaultOrder(sort)) {
      return Call.of(
          Operator.LIST_SORT, List.of(terms.term(sort.argument()), Constant.TRUE, Constant.FALSE));
    }
    return Optional.empty();
  }

  private static Optional<ScanTerm> fields(ScanTerm list, int index) {
    if (!(list.fieldType() instanceof FieldType.Repeated type
        && ListTypes.element(type) instanceof FieldType.Struct struct)) {
      return Optional.empty();
    }
    FieldType wanted = ListTypes.listOf(struct.fields().get(index).type());
    return Call.of(
            Operator.FIELDS, List.of(list, Constant.of(ScalarType.INT, index)), wanted, AnsiMode.ON)
        .map(ScanTerm.class::cast);
  }

  /** A list of pairs as a map, under the session's policy for repeated keys. */
  static Optional<ScanTerm> toMap(ScanTerm pairs, MapType map) {
    if (!hasOneEquality(map.keyType())) {
      return Optional.empty();
    }
    // Before Spark 4.1, the setting's value is a string.
    boolean lastWins =
        SQLConf.get().getConf(SQLConf.MAP_KEY_DEDUP_POLICY()).toString().equals("LAST_WIN");
    DataType entries =
        DataTypes.createArrayType(
            new StructType().add("key", map.keyType()).add("value", map.valueType()));
    SparkFunction original =
        SparkFunction.onChildren(new MapFromEntries(new Literal(null, entries)));
    return Call.of(
            lastWins ? Operator.TO_MAP_OF_LAST : Operator.TO_MAP, List.of(pairs), null, AnsiMode.ON)
        .map(call -> call.withOriginal(original));
  }

  /** Not so for a nested type or a string with a collation, whose order the kernels do not know. */
  private static boolean isPlain(DataType type) {
    return SparkTypes.toScalar(type).isPresent();
  }

  /**
   * Spark's sets and sorts tell the two floating-point zeros apart on some paths, and not on
   * others.
   */
  private static boolean hasOneEquality(DataType type) {
    return SparkTypes.toScalar(type).filter(scalar -> !scalar.isFloatingPoint()).isPresent();
  }
}
