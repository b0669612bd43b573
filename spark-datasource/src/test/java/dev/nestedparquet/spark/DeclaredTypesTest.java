package dev.nestedparquet.spark;

import static dev.nestedparquet.spark.TestSpark.sorted;
import static java.util.stream.Collectors.joining;
import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.classic.ExpressionUtils;
import org.apache.spark.sql.execution.datasources.SchemaColumnConvertNotSupportedException;
import org.apache.spark.sql.execution.datasources.parquet.ParquetVectorUpdaterFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.unsafe.types.UTF8String;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each pair of a stored type and a declared type that Spark reads gives Spark's values. */
class DeclaredTypesTest {
  private static final String REWRITE = "spark.nestedParquet.rewrite.enabled";
  private static final String VECTORIZED = "spark.sql.parquet.enableVectorizedReader";

  /** With the name of the field left open. */
  private static final List<String> STORED =
      """
      boolean %s; float %s; double %s; int96 %s
      int32 %s; int32 %s (INTEGER(8,true)); int32 %s (INTEGER(16,true)); int32 %s (INTEGER(32,true))
      int32 %s (INTEGER(8,false)); int32 %s (INTEGER(16,false)); int32 %s (INTEGER(32,false))
      int32 %s (DATE); int32 %s (TIME(MILLIS,true)); int32 %s (DECIMAL(9,2))
      int64 %s; int64 %s (INTEGER(64,true)); int64 %s (INTEGER(64,false))
      int64 %s (DECIMAL(9,2)); int64 %s (DECIMAL(18,2))
      int64 %s (TIME(MICROS,false)); int64 %s (TIME(NANOS,false))
      int64 %s (TIMESTAMP(MILLIS,true)); int64 %s (TIMESTAMP(MICROS,true))
      int64 %s (TIMESTAMP(MILLIS,false)); int64 %s (TIMESTAMP(MICROS,false))
      int64 %s (TIMESTAMP(NANOS,true))
      binary %s; binary %s (STRING); binary %s (ENUM); binary %s (JSON); binary %s (BSON)
      binary %s (DECIMAL(9,2)); binary %s (DECIMAL(30,2)); binary %s (DECIMAL(76,2))
      fixed_len_byte_array(5) %s; fixed_len_byte_array(16) %s (UUID)
      fixed_len_byte_array(2) %s (FLOAT16); fixed_len_byte_array(12) %s (INTERVAL)
      fixed_len_byte_array(4) %s (DECIMAL(9,2)); fixed_len_byte_array(16) %s (DECIMAL(30,2))
      """
          .lines()
          .flatMap(line -> Arrays.stream(line.split("; ", -1)))
          .toList();

  private static final List<String> DECLARED =
      List.of(
          "boolean",
          "tinyint",
          "smallint",
          "int",
          "bigint",
          "float",
          "double",
          "decimal(9,2)",
          "decimal(10,0)",
          "decimal(18,4)",
          "decimal(20,0)",
          "decimal(30,2)",
          "decimal(38,6)",
          "date",
          "time",
          "timestamp",
          "timestamp_ntz",
          "interval year to month",
          "interval day to second",
          "string",
          "binary");

  /** They leave the range of 8 and 16 bits, and the last is a Julian day and a large unsigned. */
  private static final List<Integer> NUMBERS = List.of(1, 200, 70_000, -200_003);

  /** How often the file with dictionaries has each record, so that the writer keeps them. */
  private static final int COPIES = 8;

  private static final List<Pair> SHORT_DECIMALS_IN_BYTES =
      List.of(
          new Pair("binary %s (DECIMAL(9,2))", "decimal(9,2)"),
          new Pair("binary %s (DECIMAL(9,2))", "decimal(18,4)"));

  private record Pair(String stored, String declared) {
    boolean isInterval() {
      return declared.startsWith("interval");
    }
  }

  private final SparkSession spark = TestSpark.session().newSession();
  @TempDir Path folder;

  @BeforeEach
  void configure() {
    spark.conf().set("spark.sql.timeType.enabled", true);
    spark.conf().set("spark.sql.parquet.datetimeRebaseModeInRead", "LEGACY");
    spark.conf().set("spark.sql.parquet.int96RebaseModeInRead", "LEGACY");
    // These only cost time on so wide a schema.
    spark.conf().set("spark.sql.constraintPropagation.enabled", false);
    spark.conf().set("spark.sql.codegen.wholeStage", false);
  }

  @Test
  void allThatTheVectorizedReaderReads() throws Exception {
    List<Pair> pairs = new ArrayList<>();
    for (String stored : STORED) {
      for (String declared : DECLARED) {
        if (isVectorized(new Pair(stored, declared))) {
          pairs.add(new Pair(stored, declared));
        }
      }
    }
    // Spark takes these nanoseconds for microseconds, unless they are in a dictionary.
    pairs.remove(new Pair("int64 %s (TIME(NANOS,false))", "time"));

    // Spark fails on these unless they are in a dictionary, so they are held against its row
    // reader.
    pairs.removeAll(SHORT_DECIMALS_IN_BYTES);

    assertThat(pairs).hasSizeGreaterThan(150);
    // The rewrite leaves intervals to Spark, so it gets the columns before them.
    pairs.sort(Comparator.comparing(Pair::isInterval));
    List<Pair> computable = pairs.stream().filter(pair -> !pair.isInterval()).toList();
    write(pairs);
    List<InternalRow> expected = collect(stock(schema(pairs)));

    assertReads(format(schema(pairs)), pairs, expected);
    assertReads(rewritten(schema(computable)), computable, expected);
  }

  @Test
  void whatOnlyTheRowReaderReads() throws IOException {
    List<Pair> pairs = new ArrayList<>();
    for (String stored : STORED) {
      if (stored.matches("(int96|fixed).*") && !stored.contains("UUID")) {
        pairs.add(new Pair(stored, "string"));
      }
      if (stored.matches("int(32|64).*") && !stored.contains("INTEGER(32,false)")) {
        pairs.add(new Pair(stored, "decimal(24,2)"));
      }
      if (stored.contains("DECIMAL") && !stored.contains("76")) {
        pairs.add(new Pair(stored, "decimal(8,3)"));
      }
    }
    pairs.addAll(SHORT_DECIMALS_IN_BYTES);
    pairs.add(new Pair("int96 %s", "binary"));
    pairs.add(new Pair("int64 %s", "decimal(6,0)"));
    spark.conf().set(VECTORIZED, false);
    String schema = schema(pairs);
    write(pairs);

    assertThat(columns(pairs, collect(format(schema))))
        .containsAllEntriesOf(columns(pairs, inBothFiles(collect(stock(schema)))));
  }

  @Test
  void onlyTheRowReaderRoundsADecimal() throws IOException {
    write(List.of(new Pair("int32 %s (DECIMAL(9,2))", "")));
    String schema = "a array<struct<c0: decimal(3,1)>>";

    assertThatThrownBy(() -> format(schema).collectAsList())
        .hasStackTraceContaining("does not fit a decimal(3,1)");
    spark.conf().set(VECTORIZED, false);
    assertThat(sorted(rewritten(schema).distinct())).containsExactly("[0.0]", "[2.0]", "[null]");
  }

  /**
   * Spark read the plain file only, since its values from a dictionary differ for a few pairs. Each
   * filter compares every column with one record, so any column that skips too much loses it.
   */
  private static void assertReads(Dataset<Row> ours, List<Pair> pairs, List<InternalRow> expected) {
    assertThat(ours.queryExecution().executedPlan().toString()).contains("nested-parquet");
    assertThat(columns(pairs, collect(ours)))
        .containsAllEntriesOf(columns(pairs, inBothFiles(expected)));
    for (InternalRow row : expected) {
      Column same = compare(pairs, row, Column::equalTo);
      Column between = compare(pairs, row, Column::geq).and(compare(pairs, row, Column::leq));
      assertThat(ours.where(same.and(between)).select("c0").collectAsList())
          .as("like %s", row)
          .hasSize(1 + COPIES);
    }
  }

  private static Column compare(List<Pair> pairs, InternalRow row, BinaryOperator<Column> test) {
    List<Column> tests = new ArrayList<>();
    for (int i = 0; i < pairs.size(); i++) {
      DataType type = DataType.fromDDL(pairs.get(i).declared);
      tests.add(
          test.apply(col("c" + i), ExpressionUtils.column(new Literal(row.get(i, type), type))));
    }
    while (tests.size() > 1) {
      tests.add(tests.remove(0).and(tests.remove(0)));
    }
    return tests.get(0);
  }

  /** Asks Spark itself, as a query for each pair would take minutes. */
  private static boolean isVectorized(Pair pair) throws ReflectiveOperationException {
    ColumnDescriptor column =
        MessageTypeParser.parseMessageType(
                "message m { optional " + pair.stored.formatted("c") + "; }")
            .getColumns()
            .get(0);
    Constructor<?> create = ParquetVectorUpdaterFactory.class.getDeclaredConstructors()[0];
    create.setAccessible(true);
    Object annotation = column.getPrimitiveType().getLogicalTypeAnnotation();
    try {
      ((ParquetVectorUpdaterFactory)
              create.newInstance(annotation, null, "LEGACY", "UTC", "LEGACY", "UTC"))
          .getUpdater(column, DataType.fromDDL(pair.declared));
      return true;
    } catch (SchemaColumnConvertNotSupportedException refused) {
      return false;
    }
  }

  private Dataset<Row> stock(String schema) {
    spark.conf().set(REWRITE, false);
    String plain = folder.resolve("plain.parquet").toString();
    return spark.read().schema(schema).parquet(plain).selectExpr("inline(a)");
  }

  private Dataset<Row> rewritten(String schema) {
    spark.conf().set(REWRITE, true);
    return spark.read().schema(schema).parquet(folder.toString()).selectExpr("inline(a)");
  }

  private Dataset<Row> format(String schema) {
    return spark
        .read()
        .format("nested-parquet")
        .schema(schema)
        .option("node", "a")
        .load(folder.toString())
        .drop("_sk", "_ak0", "_pos");
  }

  /** As Spark holds them, since some are no valid dates or times. */
  private static List<InternalRow> collect(Dataset<Row> frame) {
    return List.of(frame.queryExecution().executedPlan().executeCollect());
  }

  private static List<InternalRow> inBothFiles(List<InternalRow> rows) {
    return Collections.nCopies(1 + COPIES, rows).stream().flatMap(List::stream).toList();
  }

  private static Map<String, List<String>> columns(List<Pair> pairs, List<InternalRow> rows) {
    Map<String, List<String>> columns = new TreeMap<>();
    for (int i = 0; i < pairs.size(); i++) {
      int index = i;
      DataType type = DataType.fromDDL(pairs.get(i).declared);
      columns.put(
          pairs.get(i).toString(),
          rows.stream().map(row -> text(row.get(index, type))).sorted().toList());
    }
    return columns;
  }

  private static String text(Object value) {
    Object raw = value instanceof UTF8String string ? string.getBytes() : value;
    return raw instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : String.valueOf(raw);
  }

  private static String schema(List<Pair> pairs) {
    return IntStream.range(0, pairs.size())
        .mapToObj(i -> "c" + i + ": " + pairs.get(i).declared)
        .collect(joining(", ", "a array<struct<", ">>"));
  }

  /** A column for each pair, in a plain file and in one with dictionaries. */
  private void write(List<Pair> pairs) throws IOException {
    String fields =
        IntStream.range(0, pairs.size())
            .mapToObj(i -> "optional " + pairs.get(i).stored.formatted("c" + i) + ";")
            .collect(joining(" ", "repeated group a { ", " }"));
    ForeignFile.write(
        folder.resolve("plain.parquet"),
        fields,
        records(1),
        writer -> writer.withBloomFilterEnabled(true).withMaxBloomFilterBytes(64));
    ForeignFile.write(
        folder.resolve("dictionary.parquet"),
        fields,
        records(COPIES),
        writer -> writer.withDictionaryEncoding(true).withPageRowCountLimit(100));
  }

  private static List<Consumer<Group>> records(int copies) {
    List<Consumer<Group>> records = new ArrayList<>();
    for (int number : NUMBERS) {
      records.addAll(Collections.nCopies(copies, record -> fill(record.addGroup(0), number)));
    }
    return records;
  }

  private static void fill(Group element, int number) {
    for (int i = 0; i < element.getType().getFieldCount(); i++) {
      PrimitiveType type = element.getType().getType(i).asPrimitiveType();
      switch (type.getPrimitiveTypeName()) {
        case BOOLEAN -> element.add(i, number > 1);
        case INT32 -> element.add(i, number);
        case INT64 -> element.add(i, (long) number);
        case FLOAT -> element.add(i, number / 3f);
        case DOUBLE -> element.add(i, number / 3d);
        case INT96 -> element.add(i, new NanoTime(2_440_588 + number, 1_234));
        case BINARY -> element.add(i, bytes(number, 3));
        case FIXED_LEN_BYTE_ARRAY -> element.add(i, bytes(number, type.getTypeLength()));
      }
    }
  }

  private static Binary bytes(int number, int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[length - 1 - i] = BigInteger.valueOf(number).shiftRight(8 * i).byteValue();
    }
    return Binary.fromConstantByteArray(bytes);
  }
}
