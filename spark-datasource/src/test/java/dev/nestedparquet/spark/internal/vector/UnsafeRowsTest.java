package dev.nestedparquet.spark.internal.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the bytes of our rows against those of Spark's projection. */
class UnsafeRowsTest {
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void randomValuesHaveSparksBytes(int seed) {
    Random random = new Random(seed);
    RandomValues values = new RandomValues(random);
    StructType schema = seed % 10 == 0 ? values.struct(seed % 80, 0) : values.struct(4, 3);
    UnsafeProjection projection = projection(schema);
    List<ColumnarBatch> batches = new ArrayList<>();
    List<UnsafeRow> expected = new ArrayList<>();
    for (int count : new int[] {300, 0, 1, random.nextInt(100)}) {
      List<InternalRow> records = new ArrayList<>();
      Vector stored = vector(schema, 40);
      for (int i = 0; i < 40; i++) {
        records.add((InternalRow) values.value(schema, false));
        new ValueWriter(schema)
            .write(new GenericInternalRow(new Object[] {records.get(i)}), 0, stored, i);
      }
      // Records repeat, go back and are skipped, as after a join or a filter.
      int[] picked = new int[count];
      for (int i = 0; i < count; i++) {
        picked[i] = i > 0 && random.nextBoolean() ? picked[i - 1] : random.nextInt(40);
        expected.add(projection.apply(records.get(picked[i])).copy());
      }
      Vector gathered = vector(schema, count);
      gathered.gather(stored, picked, count);
      batches.add(batch(schema, count, fields(gathered, schema)));
    }

    assertRows(schema, batches, expected);
  }

  @Test
  void unreadValuesOfAnyTypeAreNull() {
    StructType schema =
        StructType.fromDDL(
            "a INT, b STRING, c DECIMAL(30, 2), d ARRAY<STRING>, e MAP<INT, INT>, f VARIANT,"
                + " g STRUCT<x: STRUCT<y: INT>, z: DECIMAL(30, 2)>, h ARRAY<STRUCT<x: INT>>,"
                + " i ARRAY<SMALLINT>");
    Vector read =
        vector(
            StructType.fromDDL(
                "a VOID, b VOID, c VOID, d VOID, e VOID, f VOID, g STRUCT<x: VOID, z: VOID>,"
                    + " h ARRAY<VOID>, i ARRAY<VOID>"),
            2);
    read.field(7).values()[0] = read.field(7).addElements(3);
    read.field(8).values()[1] = read.field(8).addElements(5);

    assertSameAsProjection(schema, 2, fields(read, schema));
  }

  @Test
  void overlappingListsKeepTheirOwnElements() {
    StructType schema = StructType.fromDDL("a ARRAY<STRING>");
    Vector lists = strings(6, 3);
    long[] references = {
      Vector.reference(0, 4), Vector.reference(0, 3), Vector.reference(2, 4), Vector.reference(5, 0)
    };
    System.arraycopy(references, 0, lists.values(), 0, references.length);

    assertSameAsProjection(schema, references.length, lists);
  }

  @Test
  void wideDecimalsLoseTheBytesThatOnlyRepeatTheirSign() {
    StructType schema = StructType.fromDDL("a DECIMAL(20, 0)");
    Vector decimals = decimals(schema, "", "0000", "ffff", "000080", "ffff7f", "ff80", "00007f");

    assertSameAsProjection(schema, decimals.capacity(), decimals);
  }

  @Test
  void aWideDecimalWithTooManyDigitsFailsAsInSpark() {
    StructType schema = StructType.fromDDL("a DECIMAL(20, 0)");
    ColumnarBatch batch = batch(schema, 1, decimals(schema, "7f" + "00".repeat(8)));

    assertThatThrownBy(rows(schema, List.of(batch))::next)
        .hasMessageContaining("NUMERIC_VALUE_OUT_OF_RANGE");
  }

  @Test
  void largeRowsAreWrittenAFewAtATime() {
    StructType schema = StructType.fromDDL("a ARRAY<STRING>");
    Vector lists = strings(2000, 1000);
    for (int i = 0; i < 300; i++) {
      lists.values()[i] = Vector.reference(i % 2, i % 100 < 10 ? 1999 : i % 3);
    }

    assertSameAsProjection(schema, 300, lists);
    UnsafeRows rows = rows(schema, List.of(batch(schema, 300, lists)));
    while (rows.hasNext()) {
      assertThat(((byte[]) rows.next().getBaseObject()).length).isLessThan(3 << 20);
    }
  }

  @Test
  void aRowBeyondSparksLimitFailsOnceItIsReached() {
    StructType schema = StructType.fromDDL("a ARRAY<STRING>");
    Vector lists = strings(5000, 0);
    long megabyte = lists.elements().store(new byte[1 << 20], 0, 1 << 20);
    Arrays.fill(lists.elements().values(), megabyte);
    lists.values()[1] = Vector.reference(0, 5000);
    UnsafeRows rows = rows(schema, List.of(batch(schema, 2, lists)));

    assertThat(rows.next().getArray(0).numElements()).isZero();
    assertThatThrownBy(rows::next)
        .isInstanceOf(NestedParquetException.class)
        .hasMessageContaining("2 GB");
  }

  /** Empty lists, over so many strings of one length. */
  private static Vector strings(int count, int length) {
    Vector lists = new Vector(ListTypes.listOf(ScalarType.STRING), 300);
    lists.addElements(count);
    byte[] text = new byte[length];
    for (int i = 0; i < count; i++) {
      Arrays.fill(text, (byte) i);
      lists.elements().values()[i] = lists.elements().store(text, 0, length);
    }
    return lists;
  }

  private static Vector decimals(StructType schema, String... hex) {
    Vector decimals = vector(schema, hex.length).field(0);
    for (int i = 0; i < hex.length; i++) {
      byte[] bytes = HexFormat.of().parseHex(hex[i]);
      decimals.values()[i] = decimals.store(bytes, 0, bytes.length);
    }
    return decimals;
  }

  private static Vector vector(StructType schema, int capacity) {
    return new Vector(SparkTypes.stored(schema).orElseThrow(), capacity);
  }

  private static Vector[] fields(Vector struct, StructType schema) {
    return IntStream.range(0, schema.size()).mapToObj(struct::field).toArray(Vector[]::new);
  }

  private static ColumnarBatch batch(StructType schema, int count, Vector... columns) {
    VectorView[] views = new VectorView[columns.length];
    for (int i = 0; i < views.length; i++) {
      views[i] = new VectorView(schema.fields()[i].dataType());
      views[i].show(columns[i]);
    }
    return new ColumnarBatch(views, count);
  }

  private static UnsafeProjection projection(StructType schema) {
    List<Expression> columns = new ArrayList<>();
    for (StructField field : schema.fields()) {
      columns.add(new BoundReference(columns.size(), field.dataType(), field.nullable()));
    }
    return UnsafeProjection.create(Scala.seq(columns));
  }

  private static UnsafeRows rows(StructType schema, List<ColumnarBatch> batches) {
    return new UnsafeRows(batches.iterator(), schema, count -> {});
  }

  private static void assertSameAsProjection(StructType schema, int count, Vector... columns) {
    ColumnarBatch batch = batch(schema, count, columns);
    UnsafeProjection projection = projection(schema);
    assertRows(
        schema,
        List.of(batch),
        IntStream.range(0, count).mapToObj(i -> projection.apply(batch.getRow(i)).copy()).toList());
  }

  private static void assertRows(
      StructType schema, List<ColumnarBatch> batches, List<UnsafeRow> expected) {
    UnsafeRows rows = rows(schema, batches);
    for (int i = 0; i < expected.size(); i++) {
      UnsafeRow row = rows.next();
      // Asking for more must leave the last row whole.
      assertThat(rows.hasNext()).isEqualTo(i + 1 < expected.size());
      assertThat(row).as(schema::catalogString).isEqualTo(expected.get(i));
    }
  }
}
