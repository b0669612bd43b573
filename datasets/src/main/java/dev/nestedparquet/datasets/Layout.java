package dev.nestedparquet.datasets;

import static org.apache.parquet.schema.LogicalTypeAnnotation.dateType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.listType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.stringType;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/**
 * How a Java value is stored in Parquet: its type, and the calls that write it. As in the files
 * that Spark writes, every field is optional and lists have the standard three levels.
 */
record Layout<T>(Function<String, Type> type, BiConsumer<RecordConsumer, T> writer) {
  static final Layout<Boolean> BOOLEAN =
      scalar(PrimitiveTypeName.BOOLEAN, null, RecordConsumer::addBoolean);
  static final Layout<Integer> INT =
      scalar(PrimitiveTypeName.INT32, null, RecordConsumer::addInteger);
  static final Layout<Long> BIGINT = scalar(PrimitiveTypeName.INT64, null, RecordConsumer::addLong);
  static final Layout<Double> DOUBLE =
      scalar(PrimitiveTypeName.DOUBLE, null, RecordConsumer::addDouble);

  /** Days since 1970. */
  static final Layout<Integer> DATE =
      scalar(PrimitiveTypeName.INT32, dateType(), RecordConsumer::addInteger);

  static final Layout<String> STRING =
      scalar(
          PrimitiveTypeName.BINARY,
          stringType(),
          (out, text) -> out.addBinary(Binary.fromString(text)));

  /** A list, whose elements are drawn one at a time as they are written. */
  static <E> Layout<Iterable<E>> listOf(Layout<E> element) {
    return new Layout<>(
        name ->
            Types.optionalGroup()
                .as(listType())
                .addField(
                    Types.repeatedGroup().addField(element.type.apply("element")).named("list"))
                .named(name),
        (out, list) -> writeList(out, element, list.iterator()));
  }

  /** A struct, so far without fields. */
  static <T> Struct<T> struct() {
    return new Struct<>(List.of());
  }

  private static <T> Layout<T> scalar(
      PrimitiveTypeName storage,
      @Nullable LogicalTypeAnnotation annotation,
      BiConsumer<RecordConsumer, T> writer) {
    return new Layout<>(name -> Types.optional(storage).as(annotation).named(name), writer);
  }

  private static <E> void writeList(RecordConsumer out, Layout<E> element, Iterator<E> elements) {
    out.startGroup();
    if (elements.hasNext()) {
      out.startField("list", 0);
      while (elements.hasNext()) {
        out.startGroup();
        element.writeField(out, "element", 0, elements.next());
        out.endGroup();
      }
      out.endField("list", 0);
    }
    out.endGroup();
  }

  private void writeField(RecordConsumer out, String name, int index, @Nullable T value) {
    if (value != null) {
      out.startField(name, index);
      writer.accept(out, value);
      out.endField(name, index);
    }
  }

  /** Takes a field's value from its struct. */
  interface Getter<T, V> {
    @Nullable V get(T struct);
  }

  /** The fields of a record or of a struct. */
  static final class Struct<T> {
    private final List<Field<T, ?>> fields;

    private Struct(List<Field<T, ?>> fields) {
      this.fields = fields;
    }

    /** This struct with one more field. */
    <V> Struct<T> with(String name, Layout<V> layout, Getter<T, V> getter) {
      List<Field<T, ?>> more = new ArrayList<>(fields);
      more.add(new Field<>(name, layout, getter));
      return new Struct<>(more);
    }

    /** This struct with one more field, a list of structs. */
    <E> Struct<T> withList(String name, Struct<E> element, Getter<T, Iterable<E>> getter) {
      return with(name, listOf(element.layout()), getter);
    }

    Layout<T> layout() {
      return new Layout<>(
          name -> Types.optionalGroup().addFields(types().toArray(Type[]::new)).named(name),
          (out, value) -> {
            out.startGroup();
            writeFields(out, value);
            out.endGroup();
          });
    }

    MessageType schema() {
      return new MessageType("schema", types());
    }

    void writeFields(RecordConsumer out, T value) {
      for (int index = 0; index < fields.size(); index++) {
        fields.get(index).write(out, index, value);
      }
    }

    private List<Type> types() {
      return fields.stream().map(Field::type).toList();
    }
  }

  private record Field<T, V>(String name, Layout<V> layout, Getter<T, V> getter) {
    Type type() {
      return layout.type.apply(name);
    }

    void write(RecordConsumer out, int index, T struct) {
      layout.writeField(out, name, index, getter.get(struct));
    }
  }
}
