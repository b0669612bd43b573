package dev.nestedparquet.spark;

import static dev.nestedparquet.spark.TestSpark.sorted;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that bend the format give Spark's rows, under the rewrite and through the format. */
class OddFilesTest {
  private static final String REWRITE = "spark.nestedParquet.rewrite.enabled";

  private final SparkSession spark = TestSpark.session().newSession();
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"16, 64", "64, 16"})
  void aMaximumThatWasCutAndNotRaised(int inFooter, int inIndex) throws IOException {
    Path file = folder.resolve("t.parquet");
    ForeignFile.write(
        file,
        "repeated group a { required binary s (STRING); }",
        Stream.of("checkout-service-eu", "checkout-service-us")
            .<Consumer<Group>>map(text -> record -> record.addGroup("a").append("s", text))
            .toList(),
        writer ->
            writer.withStatisticsTruncateLength(inFooter).withColumnIndexTruncateLength(inIndex));
    String bytes = Files.readString(file, ISO_8859_1);
    assertThat(bytes).contains("checkout-servicf");
    Files.writeString(file, bytes.replace("checkout-servicf", "checkout-service"), ISO_8859_1);

    for (String filter :
        List.of(
            "s = 'checkout-service-eu'",
            "s > 'checkout-service'",
            "s >= 'checkout-service-f'",
            "s <> 'checkout-service'",
            "s LIKE 'checkout-service-u%'")) {
      agree("a array<struct<s: string>>", rows -> rows.where(filter));
    }
  }

  @ParameterizedTest
  @CsvSource({"8, tinyint, 255, false", "8, tinyint, 255, true", "16, smallint, 65535, false"})
  void aNarrowIntegerStoredUnsigned(int bits, String type, int minusOne, boolean dictionary)
      throws IOException {
    ForeignFile.write(
        folder.resolve("t.parquet"),
        "repeated group a { required int32 n (INTEGER(" + bits + ",true)); }",
        Stream.of(1, 1, 1, 1, 1, minusOne, minusOne, minusOne + 2)
            .<Consumer<Group>>map(number -> record -> record.addGroup("a").append("n", number))
            .toList(),
        writer ->
            writer
                .withDictionaryEncoding(dictionary)
                .withPageRowCountLimit(5)
                .withBloomFilterEnabled(true)
                .withMaxBloomFilterBytes(64));
    String schema = "a array<struct<n: " + type + ">>";

    agree(schema, rows -> rows.selectExpr("min(n)", "max(n)", "sum(n)"));
    agree(schema, rows -> rows.groupBy("n").count());
    agree(schema, rows -> rows.where("n = -1"));
    agree(schema, rows -> rows.where("n < 0"));
  }

  /** Each is read as the schema that Spark infers for it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          repeated group list { repeated group element { optional int32 x; optional int32 y; } } | col
          repeated group list { repeated group element { repeated int32 x; } } | explode_outer(col.x)
          repeated group list { repeated int32 element; } | col
          repeated group list (LIST) { repeated int32 element; } | col
          repeated group array { repeated int32 x; } | explode_outer(col.x)
          repeated group a_tuple { repeated int32 x; } | explode_outer(col.x)
          repeated group array (LIST) { repeated int32 array; } | explode_outer(col)
          repeated group bag { optional group element { optional int32 x; } } | col
          repeated group element { required int32 x; required int32 y; } | col
          repeated int32 element; | col
          """)
  void eachLayoutOfAList(String inside, String select) throws IOException {
    String path =
        ForeignFile.write(
            folder.resolve("t.parquet"),
            "optional group a (LIST) { " + inside + " }",
            List.of(
                record -> fill(record.addGroup("a"), 1, 2),
                record -> record.addGroup("a"),
                record -> fill(record.addGroup("a"), 3, 4, 5)));
    StructType schema = spark.read().parquet(path).schema();

    agreeUnderTheRewrite(
        () ->
            spark.read().parquet(path).selectExpr("posexplode_outer(a)").selectExpr("pos", select));
    assertThat(ours().schema(schema).option("node", "a").load(path).count()).isEqualTo(5);
  }

  @Test
  void theListsInsideAWrappedElement() throws IOException {
    String path =
        ForeignFile.write(
            folder.resolve("t.parquet"),
            "optional group a (LIST) { repeated group list { repeated group element { repeated int32 x; } } }",
            List.of(
                record -> {
                  Group list = record.addGroup("a");
                  list.addGroup(0).addGroup(0).append("x", 1).append("x", 2);
                  list.addGroup(0);
                  list.addGroup(0).addGroup(0).append("x", 3);
                }));
    spark.conf().set(REWRITE, true);

    assertThat(
            sorted(
                spark
                    .read()
                    .parquet(path)
                    .selectExpr("posexplode(a)")
                    .selectExpr("pos", "explode_outer(col.x)")))
        .containsExactly("[0,1]", "[0,2]", "[1,null]", "[2,3]");
  }

  @Test
  void aWrapperThatHoldsSeveralElementsIsNeverCutToOne() throws IOException {
    String path =
        ForeignFile.write(
            folder.resolve("t.parquet"),
            "optional group a (LIST) { repeated group list { repeated int32 x; } }",
            List.of(record -> record.addGroup("a").addGroup(0).append("x", 1).append("x", 2)));

    assertThat(sorted(ours().option("node", "a.x").load(path).select("value")))
        .containsExactly("[1]", "[2]");
    assertThatThrownBy(() -> sorted(ours().schema("a array<int>").option("node", "a").load(path)))
        .hasStackTraceContaining("holds several values where the schema has one");
  }

  @Test
  void aRepeatedValueOfAMap() throws IOException {
    String path =
        ForeignFile.write(
            folder.resolve("t.parquet"),
            "optional group a (MAP) { repeated group key_value { required int32 key; repeated int32 value; } }",
            List.of(record -> fill(record.addGroup("a"), 1, 2)));

    agreeUnderTheRewrite(() -> spark.read().parquet(path).selectExpr("explode(a)"));
  }

  @ParameterizedTest
  @CsvSource({"d, d", "d, D", "é, É"})
  void twoFieldsOfOneNameFailOnlyWhenTheNameIsRead(String first, String second) {
    write("'%s', 1, '%s', 2, 'x', 3".formatted(first, second));
    String both = "a array<struct<`" + first + "`: int, x: int>>";

    agree("a array<struct<x: int>>", rows -> rows);
    assertThatThrownBy(() -> sorted(stock(both))).hasStackTraceContaining("duplicate field");
    assertThatThrownBy(() -> sorted(format(both))).hasStackTraceContaining("matches both");
    spark.conf().set(REWRITE, true);
    assertThatThrownBy(() -> sorted(stock(both))).hasStackTraceContaining("matches both");
  }

  @Test
  void aSchemaWithTwoFieldsOfOneNameIsRefused() {
    write("'d', 1, 'd', 2");

    assertThatThrownBy(() -> ours().load(folder.toString()))
        .hasMessageContaining("two fields named 'a.d'");
    assertThatThrownBy(() -> format("a array<struct<x: int, x: int>>"))
        .hasMessageContaining("two fields named 'a.x'");
  }

  /** Lower case joins only some of the names that {@code equalsIgnoreCase} does, and others too. */
  @ParameterizedTest
  @CsvSource({"É, é", "İ, i", "ı, I", "ς, σ", "İ, i̇", "ΟΣ, ος"})
  void namesThatDifferInCase(String stored, String declared) {
    write("'%s', 1, 'x', 2".formatted(stored));

    agree("a array<struct<`" + declared + "`: int, x: int>>", rows -> rows);
  }

  private void write(String fields) {
    spark.conf().set("spark.sql.caseSensitive", true);
    spark
        .sql("SELECT array(named_struct(" + fields + ")) AS a")
        .write()
        .mode("append")
        .parquet(folder.toString());
    spark.conf().set("spark.sql.caseSensitive", false);
  }

  /** Adds an entry for each number. All below an entry occurs once, and holds its number. */
  private static void fill(Group group, int... numbers) {
    for (int number : numbers) {
      for (Type field : group.getType().getFields()) {
        if (field.isPrimitive()) {
          group.add(field.getName(), number);
        } else {
          fill(group.addGroup(field.getName()), number);
        }
      }
    }
  }

  private void agree(String schema, UnaryOperator<Dataset<Row>> query) {
    List<String> expected = agreeUnderTheRewrite(() -> query.apply(stock(schema)));
    assertThat(sorted(query.apply(format(schema)))).isEqualTo(expected);
  }

  /** Leaves the rewrite off. */
  private List<String> agreeUnderTheRewrite(Supplier<Dataset<Row>> query) {
    spark.conf().set(REWRITE, true);
    Dataset<Row> rewritten = query.get();
    List<String> actual = sorted(rewritten);
    spark.conf().set(REWRITE, false);

    assertThat(rewritten.queryExecution().executedPlan().toString()).contains("nested-parquet");
    assertThat(actual).isNotEmpty().isEqualTo(sorted(query.get()));
    return actual;
  }

  private Dataset<Row> stock(String schema) {
    return spark.read().schema(schema).parquet(folder.toString()).selectExpr("inline(a)");
  }

  private Dataset<Row> format(String schema) {
    return ours()
        .schema(schema)
        .option("node", "a")
        .load(folder.toString())
        .drop("_sk", "_ak0", "_pos");
  }

  private DataFrameReader ours() {
    return spark.read().format("nested-parquet");
  }
}
