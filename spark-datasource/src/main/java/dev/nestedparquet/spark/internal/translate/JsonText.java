package dev.nestedparquet.spark.internal.translate;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import dev.nestedparquet.jointree.internal.function.ByteSearch;
import dev.nestedparquet.jointree.internal.function.ExternalFunction;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.StructsToJson;
import org.apache.spark.sql.catalyst.expressions.objects.Invoke;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * {@code to_json} without options, for structs and lists of numbers, booleans and strings. It feeds
 * Jackson as Spark does, but straight from the vectors, and the text stays in UTF-8 throughout.
 */
record JsonText(DataType type) implements ExternalFunction {
  private static final JsonFactory JSON = new JsonFactory();

  /** Writes the value in a row of a vector, which is not null. */
  private interface Part {
    void write(JsonGenerator json, Vector values, int row) throws IOException;
  }

  /** The argument, if the expression is a call that this class computes. */
  static Optional<Expression> argumentOf(Expression expression) {
    Expression argument = null;
    if (expression instanceof StructsToJson call && call.options().isEmpty()) {
      argument = call.child();
    } else if (expression instanceof Invoke call
        // From Spark 4 on, the optimizer leaves this in the call's place.
        && call.targetObject() instanceof Literal target
        && target.value() instanceof scala.Product evaluator
        && evaluator.productPrefix().equals("StructsToJsonEvaluator")
        && evaluator.productElement(0) instanceof scala.collection.Map<?, ?> options
        && options.isEmpty()) {
      argument = Scala.list(call.children()).get(1);
    }
    return Optional.ofNullable(argument).filter(value -> part(value.dataType(), true).isPresent());
  }

  @Override
  public boolean mayGrow() {
    return false;
  }

  @Override
  public Rows open(List<Vector> arguments) {
    Part whole = part(type, SQLConf.get().jsonGeneratorIgnoreNullFields()).orElseThrow();
    return new Sink(arguments.get(0), whole);
  }

  @Override
  public String toString() {
    return "to_json";
  }

  private static Optional<Part> part(DataType type, boolean skipsNulls) {
    if (type instanceof StructType struct) {
      return object(struct, skipsNulls);
    } else if (type instanceof ArrayType list) {
      return part(list.elementType(), skipsNulls).map(JsonText::array);
    }
    return SparkTypes.toScalar(type).flatMap(JsonText::scalar);
  }

  private static Optional<Part> scalar(ScalarType type) {
    return Optional.ofNullable(
        switch (type.kind()) {
          case BOOLEAN -> (json, values, row) -> json.writeBoolean(values.values()[row] != 0);
          case TINYINT, SMALLINT, INT, BIGINT ->
              (json, values, row) -> json.writeNumber(values.values()[row]);
          case FLOAT -> (json, values, row) -> json.writeNumber((float) real(values, row));
          case DOUBLE -> (json, values, row) -> json.writeNumber(real(values, row));
          case DECIMAL -> (json, values, row) -> json.writeNumber(values.decimal(row));
          case STRING -> JsonText::writeString;
          default -> null;
        });
  }

  private static double real(Vector values, int row) {
    return Double.longBitsToDouble(values.values()[row]);
  }

  private static void writeString(JsonGenerator json, Vector values, int row) throws IOException {
    int start = Vector.start(values.values()[row]);
    int length = Vector.length(values.values()[row]);
    if (ByteSearch.isAscii(values.bytes(), start, start + length)) {
      json.writeUTF8String(values.bytes(), start, length);
    } else {
      // Spark's way through a String mends what is not valid UTF-8.
      byte[] mended =
          new String(values.bytes(), start, length, StandardCharsets.UTF_8)
              .getBytes(StandardCharsets.UTF_8);
      json.writeUTF8String(mended, 0, mended.length);
    }
  }

  private static Part array(Part element) {
    return (json, lists, row) -> {
      Vector elements = lists.elements();
      json.writeStartArray();
      for (int i = Vector.start(lists.values()[row]); i < Vector.end(lists.values()[row]); i++) {
        writeOrNull(element, json, elements, i);
      }
      json.writeEndArray();
    };
  }

  private static Optional<Part> object(StructType struct, boolean skipsNulls) {
    List<Part> parts = new ArrayList<>();
    for (StructField field : struct.fields()) {
      Optional<Part> part = part(field.dataType(), skipsNulls);
      // Spark may write the null of a field that has a default.
      if (part.isEmpty()
          || field.getExistenceDefaultValue().isDefined()
          || field.name().chars().anyMatch(unit -> Character.isSurrogate((char) unit))) {
        return Optional.empty();
      }
      parts.add(part.get());
    }
    Part[] fields = parts.toArray(Part[]::new);
    SerializedString[] names =
        Arrays.stream(struct.fieldNames())
            .map(SerializedString::new)
            .toArray(SerializedString[]::new);
    return Optional.of(
        (json, structs, row) -> {
          json.writeStartObject();
          for (int i = 0; i < fields.length; i++) {
            if (!(skipsNulls && structs.field(i).nulls()[row])) {
              json.writeFieldName(names[i]);
              writeOrNull(fields[i], json, structs.field(i), row);
            }
          }
          json.writeEndObject();
        });
  }

  private static void writeOrNull(Part part, JsonGenerator json, Vector values, int row)
      throws IOException {
    if (values.nulls()[row]) {
      json.writeNull();
    } else {
      part.write(json, values, row);
    }
  }

  /** Jackson's output goes into the bytes of the result's vector. */
  private static final class Sink extends OutputStream implements Rows {
    private final Vector input;
    private final Part whole;
    private final JsonGenerator json;
    private Vector result = new Vector(ScalarType.STRING, 0);

    Sink(Vector input, Part whole) {
      this.input = input;
      this.whole = whole;
      try {
        json = JSON.createGenerator(this).setRootValueSeparator(null);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void startBatch() {}

    @Override
    public void evaluate(int row, Vector out, int outRow) {
      if (input.nulls()[row]) {
        out.setNull(outRow);
        return;
      }
      result = out;
      int start = out.storedBytes();
      try {
        whole.write(json, input, row);
        json.flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      out.values()[outRow] = Vector.reference(start, out.storedBytes() - start);
    }

    @Override
    public void write(byte[] bytes, int start, int length) {
      result.store(bytes, start, length);
    }

    @Override
    public void write(int single) {
      write(new byte[] {(byte) single}, 0, 1);
    }
  }
}
