package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExplodeBase;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Generator;
import org.apache.spark.sql.catalyst.expressions.GetArrayStructFields;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.Inline;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.MapKeys;
import org.apache.spark.sql.catalyst.expressions.MapValues;
import org.apache.spark.sql.catalyst.expressions.Size;
import org.apache.spark.sql.execution.GenerateExec;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;

/**
 * A generator that goes through the elements of one list or map.
 *
 * @param list without the field accesses that apply to each element, as in {@code explode(a.b.c)}
 * @param path the indexes of those fields
 * @param output what the generator gives
 */
record Generation(
    Expression list,
    List<Integer> path,
    JoinKind kind,
    Generator generator,
    List<Attribute> output) {
  static Optional<Generation> of(GenerateExec generate) {
    Generator generator = generate.generator();
    if (!(generator instanceof ExplodeBase || generator instanceof Inline)) {
      return Optional.empty();
    }
    JoinKind kind = generate.outer() ? JoinKind.OUTER : JoinKind.INNER;
    return Optional.of(
        new Generation(
            ((Expression) generator).children().head(),
            List.of(),
            kind,
            generator,
            Scala.list(generate.generatorOutput())));
  }

  /** The same generator on an equal list, whose accesses to each element are moved to the path. */
  Generation on(Expression equal) {
    Expression inner = equal;
    List<Integer> fields = new ArrayList<>();
    while (inner instanceof GetArrayStructFields
        || inner instanceof MapKeys
        || inner instanceof MapValues) {
      fields.add(
          0,
          inner instanceof GetArrayStructFields access
              ? access.ordinal()
              : inner instanceof MapKeys ? 0 : 1);
      inner = inner.children().head();
    }
    return new Generation(inner, fields, kind, generator, output);
  }

  /** A new attribute for an element of the list, or an entry of the map. */
  Attribute newElement() {
    DataType type =
        list.dataType() instanceof MapType map
            ? new StructType().add("key", map.keyType()).add("value", map.valueType())
            : ((ArrayType) list.dataType()).elementType();
    return Catalyst.attribute("element", type, true);
  }

  Attribute newPosition() {
    return Catalyst.attribute("position", DataTypes.IntegerType, kind == JoinKind.OUTER);
  }

  /** What each of the generator's attributes is. */
  Map<ExprId, Expression> definitions(Attribute element, Attribute position) {
    Expression value = element;
    for (int field : path) {
      value = Catalyst.field(value, field);
    }
    List<Expression> values = new ArrayList<>();
    if (generator instanceof ExplodeBase explode && explode.position()) {
      values.add(position);
    }
    boolean whole =
        generator instanceof ExplodeBase explode && explode.child().dataType() instanceof ArrayType;
    for (int field = 0; values.size() < output.size(); field++) {
      values.add(whole ? value : Catalyst.field(value, field));
    }
    Map<ExprId, Expression> definitions = new HashMap<>();
    for (int i = 0; i < values.size(); i++) {
      definitions.put(output.get(i).exprId(), values.get(i));
    }
    return definitions;
  }

  /** Whether a condition holds for every row that has an element, as those that Spark infers do. */
  boolean implies(Expression condition) {
    if (kind == JoinKind.OUTER) {
      return false;
    }
    if (condition instanceof GreaterThan test
        && test.left() instanceof Size size
        && test.right().equals(new Literal(0, DataTypes.IntegerType))) {
      return on(size.child()).list.semanticEquals(list);
    }
    if (!(condition instanceof IsNotNull test)) {
      return false;
    }
    Expression tested = on(test.child()).list;
    Expression around = list;
    while (!around.semanticEquals(tested) && around instanceof GetStructField access) {
      around = access.child();
    }
    return around.semanticEquals(tested);
  }
}
