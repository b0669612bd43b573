package dev.nestedparquet.bridge.internal.sql;

import dev.nestedparquet.bridge.internal.input.BoundProgram;
import dev.nestedparquet.schema.NestedParquetException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedArgumentExpression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of {@code nrc(...)}. Every named string is the path of an input. The two options
 * are no strings, so they take no name away from inputs.
 */
record NrcArguments(
    String program, Map<String, String> paths, Map<String, Object> parameters, long maxSteps) {
  private static final String PARAMETERS = "parameters";
  private static final String MAX_STEPS = "maxSteps";

  static NrcArguments of(List<Expression> arguments) {
    if (arguments.isEmpty()
        || arguments.get(0) instanceof NamedArgumentExpression
        || !(arguments.get(0).dataType() instanceof StringType)) {
      throw mistake("takes the text of a program as its first argument.");
    }
    Map<String, String> paths = new LinkedHashMap<>();
    Map<String, Object> parameters = Map.of();
    long maxSteps = BoundProgram.DEFAULT_MAX_STEPS;
    Set<String> seen = new HashSet<>();
    for (Expression argument : arguments.subList(1, arguments.size())) {
      if (!(argument instanceof NamedArgumentExpression named)) {
        throw mistake("needs a name for " + argument.sql() + ", as in Users => 'path'.");
      }
      String name = named.key();
      DataType type = named.value().dataType();
      Object value = constant(named.value());
      if (!seen.add(name)) {
        throw mistake("got " + name + " twice.");
      } else if (type instanceof StringType) {
        paths.put(name, value.toString());
      } else if (name.equals(PARAMETERS) && type instanceof StructType struct) {
        parameters = parameters((InternalRow) value, struct);
      } else if (name.equals(MAX_STEPS) && type instanceof IntegralType) {
        maxSteps = ((Number) value).longValue();
      } else {
        throw mistake(
            "takes Name => 'path', %s => named_struct(...) and %s => integer, but %s is of type %s."
                .formatted(PARAMETERS, MAX_STEPS, name, type.sql()));
      }
    }
    if (maxSteps < 1) {
      throw mistake("needs a " + MAX_STEPS + " of at least 1, but it is " + maxSteps + ".");
    }
    return new NrcArguments(constant(arguments.get(0)).toString(), paths, parameters, maxSteps);
  }

  private static Object constant(Expression argument) {
    Object value = argument.foldable() ? argument.eval(null) : null;
    if (value == null) {
      throw mistake("takes constants that are not null, but got " + argument.sql() + ".");
    }
    return value;
  }

  private static Map<String, Object> parameters(InternalRow values, StructType struct) {
    Map<String, @Nullable Object> parameters = new LinkedHashMap<>();
    for (StructField field : struct.fields()) {
      if (parameters.containsKey(field.name())) {
        throw mistake("got the parameter " + field.name() + " twice.");
      }
      Object value = values.get(parameters.size(), field.dataType());
      parameters.put(
          field.name(),
          field.dataType() instanceof ArrayType array
              ? bag(field.name(), (ArrayData) value, array.elementType())
              : scalar(field.name(), value, field.dataType()));
    }
    return parameters;
  }

  private static List<@Nullable Object> bag(String name, @Nullable ArrayData array, DataType type) {
    List<@Nullable Object> elements = new ArrayList<>();
    for (int i = 0; array != null && i < array.numElements(); i++) {
      elements.add(scalar(name, array.get(i, type), type));
    }
    return elements;
  }

  private static @Nullable Object scalar(String name, @Nullable Object value, DataType type) {
    if (value instanceof Decimal decimal) {
      return decimal.toJavaBigDecimal();
    } else if (value == null
        || type instanceof NumericType
        || type instanceof BooleanType
        || type instanceof BinaryType) {
      return value;
    } else if (type instanceof StringType) {
      return value.toString();
    } else if (type instanceof DateType) {
      return DateTimeUtils.daysToLocalDate((Integer) value);
    } else if (type instanceof TimestampType || type instanceof TimestampNTZType) {
      return DateTimeUtils.microsToInstant((Long) value);
    }
    throw mistake(
        "takes scalars and arrays of them as parameters, but %s holds a value of type %s."
            .formatted(name, type.sql()));
  }

  private static NestedParquetException mistake(String problem) {
    return new NestedParquetException("nrc(...) " + problem);
  }
}
