package dev.nestedparquet.jointree.testing;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Type.Repetition;
import org.apache.parquet.schema.Types;

/**
 * A random type: its Parquet schema, its random values, and how to write them. A struct's value is
 * a map, and a list's is a list of rows, each a map or null.
 */
public sealed interface Shape {
  Type parquet(String name, Repetition repetition);

  /** A value that is not null. Some leaves grow with the record number, so that pages differ. */
  Object value(Random random, int record);

  void write(Object value, RecordConsumer out);

  record Member(String name, Shape shape, boolean optional) {
    Type parquet() {
      boolean bare = shape instanceof ListOf list && list.layout() == Layout.BARE;
      return shape.parquet(
          name, bare ? Repetition.REPEATED : optional ? Repetition.OPTIONAL : Repetition.REQUIRED);
    }

    Object value(Random random, int record) {
      return optional && random.nextInt(6) == 0 ? null : shape.value(random, record);
    }

    void write(int index, Object value, RecordConsumer out) {
      boolean bare = shape instanceof ListOf list && list.layout() == Layout.BARE;
      if (value != null && !(bare && ((List<?>) value).isEmpty())) {
        out.startField(name, index);
        shape.write(value, out);
        out.endField(name, index);
      }
    }
  }

  enum Leaf implements Shape {
    INT,
    RISING,
    DOUBLE,
    FLOAT,
    STRING,
    BOOLEAN,
    DECIMAL;

    private static final double[] ODD = {Double.NaN, 0.0, -0.0, Double.POSITIVE_INFINITY, -1.5};
    private static final String[] WORDS = {"", "a", "ab", "abc", "b", "zebra", "é", "雪", "ba"};

    @Override
    public Type parquet(String name, Repetition repetition) {
      PrimitiveTypeName physical =
          switch (this) {
            case INT, DECIMAL -> PrimitiveTypeName.INT32;
            case RISING -> PrimitiveTypeName.INT64;
            case DOUBLE -> PrimitiveTypeName.DOUBLE;
            case FLOAT -> PrimitiveTypeName.FLOAT;
            case STRING -> PrimitiveTypeName.BINARY;
            case BOOLEAN -> PrimitiveTypeName.BOOLEAN;
          };
      LogicalTypeAnnotation annotation =
          this == STRING
              ? LogicalTypeAnnotation.stringType()
              : this == DECIMAL ? LogicalTypeAnnotation.decimalType(1, 3) : null;
      return Types.primitive(physical, repetition).as(annotation).named(name);
    }

    @Override
    public Object value(Random random, int record) {
      return switch (this) {
        case INT -> random.nextInt(12) - 3;
        case RISING -> (long) record + random.nextInt(3);
        case DOUBLE ->
            random.nextInt(40) == 0
                ? ODD[random.nextInt(ODD.length)]
                : (record + random.nextInt(8)) / 4.0;
        case FLOAT ->
            (float)
                (random.nextInt(10) == 0
                    ? ODD[random.nextInt(ODD.length)]
                    : random.nextInt(20) / 8.0);
        case STRING -> WORDS[random.nextInt(WORDS.length)] + (random.nextInt(4) == 0 ? record : "");
        case BOOLEAN -> random.nextBoolean();
        case DECIMAL -> BigDecimal.valueOf(random.nextInt(1400) - 400, 1);
      };
    }

    @Override
    public void write(Object value, RecordConsumer out) {
      switch (this) {
        case INT -> out.addInteger((Integer) value);
        case RISING -> out.addLong((Long) value);
        case DOUBLE -> out.addDouble((Double) value);
        case FLOAT -> out.addFloat((Float) value);
        case STRING -> out.addBinary(Binary.fromString((String) value));
        case BOOLEAN -> out.addBoolean((Boolean) value);
        case DECIMAL -> out.addInteger(((BigDecimal) value).unscaledValue().intValue());
      }
    }
  }

  record Struct(List<Member> members) implements Shape {
    @Override
    public Type parquet(String name, Repetition repetition) {
      return Types.buildGroup(repetition)
          .addFields(members.stream().map(Member::parquet).toArray(Type[]::new))
          .named(name);
    }

    @Override
    public Map<String, Object> value(Random random, int record) {
      Map<String, Object> fields = new LinkedHashMap<>();
      members.forEach(member -> fields.put(member.name(), member.value(random, record)));
      return fields;
    }

    @Override
    public void write(Object value, RecordConsumer out) {
      out.startGroup();
      writeFields(value, out);
      out.endGroup();
    }

    void writeFields(Object value, RecordConsumer out) {
      for (int i = 0; i < members.size(); i++) {
        members.get(i).write(i, ((Map<?, ?>) value).get(members.get(i).name()), out);
      }
    }
  }

  enum Layout {
    STANDARD,
    TWO_LEVEL,
    BARE,
    MAP
  }

  /** For a map, the element is the struct of a key and a value. */
  record ListOf(Layout layout, Member element) implements Shape {
    @Override
    public Type parquet(String name, Repetition repetition) {
      if (layout == Layout.BARE) {
        return element.shape().parquet(name, Repetition.REPEATED);
      }
      Type repeated =
          layout == Layout.STANDARD
              ? Types.repeatedGroup().addField(element.parquet()).named(repeatedName())
              : element.shape().parquet(repeatedName(), Repetition.REPEATED);
      return Types.buildGroup(repetition)
          .as(
              layout == Layout.MAP
                  ? LogicalTypeAnnotation.mapType()
                  : LogicalTypeAnnotation.listType())
          .addField(repeated)
          .named(name);
    }

    private String repeatedName() {
      return layout == Layout.STANDARD ? "list" : layout == Layout.MAP ? "key_value" : "array";
    }

    @Override
    public Object value(Random random, int record) {
      int size = random.nextInt(60) == 0 ? 12 : random.nextInt(4);
      List<Object> rows = new ArrayList<>();
      for (int i = 0; i < size; i++) {
        Object item = element.value(random, record);
        rows.add(element.shape() instanceof Struct || item == null ? item : Map.of("value", item));
      }
      return rows;
    }

    @Override
    public void write(Object value, RecordConsumer out) {
      List<?> rows = (List<?>) value;
      if (layout == Layout.BARE) {
        rows.forEach(row -> writeElement(row, out));
        return;
      }
      out.startGroup();
      if (!rows.isEmpty()) {
        out.startField(repeatedName(), 0);
        rows.forEach(row -> writeElement(row, out));
        out.endField(repeatedName(), 0);
      }
      out.endGroup();
    }

    private void writeElement(Object row, RecordConsumer out) {
      Object item =
          element.shape() instanceof Struct || row == null ? row : ((Map<?, ?>) row).get("value");
      if (layout == Layout.STANDARD) {
        out.startGroup();
        element.write(0, item, out);
        out.endGroup();
      } else {
        element.shape().write(item, out);
      }
    }
  }

  /** A record type with lists up to three deep. */
  static Struct random(Random random) {
    List<Member> members = new ArrayList<>(struct(random, 3).members());
    members.add(new Member("id", Leaf.RISING, false));
    members.add(
        new Member(
            "items",
            new ListOf(Layout.STANDARD, new Member("element", struct(random, 2), true)),
            true));
    return new Struct(members);
  }

  private static Struct struct(Random random, int depth) {
    List<Member> members = new ArrayList<>();
    for (int i = 1 + random.nextInt(3); i > 0; i--) {
      members.add(member("f" + i, random, depth));
    }
    return new Struct(members);
  }

  private static Member member(String name, Random random, int depth) {
    int choice = depth == 0 ? 0 : random.nextInt(10);
    Shape shape =
        choice < 4
            ? leaf(random)
            : choice < 5 ? struct(random, depth - 1) : list(random, depth - 1);
    boolean bare = shape instanceof ListOf list && list.layout() == Layout.BARE;
    return new Member(name, shape, !bare && random.nextInt(4) > 0);
  }

  private static Leaf leaf(Random random) {
    return Leaf.values()[random.nextInt(Leaf.values().length)];
  }

  private static ListOf list(Random random, int depth) {
    Layout layout = random.nextBoolean() ? Layout.STANDARD : Layout.values()[random.nextInt(4)];
    if (layout == Layout.MAP) {
      Struct entry =
          new Struct(
              List.of(new Member("key", Leaf.STRING, false), unrepeated("value", random, depth)));
      return new ListOf(layout, new Member("element", entry, false));
    }
    if (layout == Layout.STANDARD) {
      boolean ofStructs = random.nextBoolean();
      return new ListOf(
          layout,
          ofStructs
              ? new Member("element", struct(random, depth), random.nextBoolean())
              : unrepeated("element", random, depth));
    }
    return new ListOf(
        layout,
        new Member("element", random.nextBoolean() ? leaf(random) : struct(random, depth), false));
  }

  private static Member unrepeated(String name, Random random, int depth) {
    Member member = member(name, random, depth);
    return member.shape() instanceof ListOf list && list.layout() == Layout.BARE
        ? unrepeated(name, random, depth)
        : member;
  }
}
