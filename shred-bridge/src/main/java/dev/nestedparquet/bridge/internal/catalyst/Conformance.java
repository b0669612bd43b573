package dev.nestedparquet.bridge.internal.catalyst;

import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.ArrayTransform;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.MapEntries;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.NamedLambdaVariable;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/**
 * Brings a value from the type that an input has to the one that {@link LanguageTypes#of} gives:
 * numbers are widened, maps become arrays, and null arrays become empty.
 */
public final class Conformance {
  private Conformance() {}

  /**
   * The rows with conforming values, which Spark can hash and sort, in columns c0, c1, and so on.
   */
  public static Dataset<Row> conformed(Dataset<Row> rows) {
    LogicalPlan plan = rows.queryExecution().analyzed();
    List<NamedExpression> columns = new ArrayList<>();
    for (Attribute column : Scala.list(plan.output())) {
      Expression value = conform(column, LanguageTypes.typeOf(column.dataType()));
      columns.add(Catalyst.alias(value, "c" + columns.size()));
    }
    return Classic.dataFrame(rows.sparkSession(), new Project(seq(columns), plan));
  }

  static Expression conform(Expression value, Type type) {
    if (type instanceof Type.Bag bag) {
      Expression array = asArray(value);
      ArrayType actual = (ArrayType) array.dataType();
      NamedLambdaVariable element =
          new NamedLambdaVariable(
              "element",
              actual.elementType(),
              actual.containsNull(),
              NamedExpression.newExprId(),
              new AtomicReference<>());
      Expression conformed = conform(element, bag.element());
      if (!conformed.equals(element)) {
        array =
            new ArrayTransform(array, new LambdaFunction(conformed, seq(List.of(element)), false));
      }
      return array.nullable() ? new Coalesce(seq(List.of(array, empty(array.dataType())))) : array;
    } else if (type instanceof Type.Tuple tuple) {
      List<Expression> fields = new ArrayList<>();
      boolean conforms = true;
      StructField[] actual = ((StructType) value.dataType()).fields();
      for (int i = 0; i < actual.length; i++) {
        Type fieldType = tuple.fields().get(i).type();
        Expression probe = Catalyst.attribute("field", actual[i].dataType(), actual[i].nullable());
        conforms &= conform(probe, fieldType).equals(probe);
      }
      if (conforms) {
        return value;
      }
      tuple
          .fields()
          .forEach(field -> fields.add(conform(field(value, fields.size()), field.type())));
      Expression struct = struct(tuple.names(), fields);
      return new If(new IsNull(value), new Literal(null, struct.dataType()), struct);
    }
    return CatalystNodes.cast(value, LanguageTypes.of(type));
  }

  static Expression asArray(Expression collection) {
    return collection.dataType() instanceof MapType ? new MapEntries(collection) : collection;
  }

  static Expression empty(DataType arrayType) {
    return new Literal(new GenericArrayData(new Object[0]), arrayType);
  }

  static Expression field(Expression struct, int index) {
    return new GetStructField(struct, index, Option.empty());
  }

  static Expression struct(List<String> names, List<Expression> values) {
    List<Expression> children = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      children.add(CatalystNodes.text(names.get(i)));
      children.add(values.get(i));
    }
    return new CreateNamedStruct(seq(children));
  }
}
