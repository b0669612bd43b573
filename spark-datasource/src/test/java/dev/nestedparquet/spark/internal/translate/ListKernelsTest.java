package dev.nestedparquet.spark.internal.translate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.ExternalCall;
import dev.nestedparquet.jointree.internal.plan.Lambda;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.TestSpark;
import dev.nestedparquet.spark.internal.SparkErrors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the kernels for lists against Spark's own evaluation, row by row, so that one row's error
 * hides no other row. For more of it, set {@code -Dlists.seed} and {@code -Dlists.expressions}.
 */
class ListKernelsTest {
  private static final long SEED = Long.getLong("lists.seed", 0);
  private static final int ROWS = 120;

  private final SparkSession spark = TestSpark.session().newSession();
  private final Random random = new Random(SEED);
  private final ListExpressions expressions = new ListExpressions(random);
  private final Dataset<Row> table = emptyTable(ListExpressions.SCHEMA);
  private final List<InternalRow> rows =
      internal(ListExpressions.SCHEMA, Stream.generate(expressions::row).limit(ROWS));

  @BeforeEach
  void useSessionSettings() {
    SparkSession.setActiveSession(spark);
  }

  @AfterEach
  void forgetSessionSettings() {
    SparkSession.setActiveSession(TestSpark.session());
  }

  @Test
  void everyFormRunsAsKernelsWithSparksResultsAndErrors() {
    Set<Operator> used = EnumSet.noneOf(Operator.class);
    Set<String> errors = new HashSet<>();
    for (boolean strict : List.of(true, false)) {
      configure(strict, strict, strict);
      for (String form : ListExpressions.FORMS) {
        String sql = expressions.fill(form, 0);
        BothWays both = new BothWays(table, sql);
        assertThat(parts(both.term))
            .as(sql)
            .noneMatch(part -> part instanceof ExternalCall call && !call.function().isLiteral());
        parts(both.term)
            .filter(Call.class::isInstance)
            .forEach(call -> used.add(((Call) call).operator()));
        Map<String, Integer> failures = compare(both, sql);
        failures.forEach(
            (error, row) ->
                assertThatThrownBy(() -> both.inScan(rows, row), "%s in row %d", sql, row)
                    .as("%s in row %d", sql, row)
                    .isInstanceOfSatisfying(
                        SparkThrowable.class,
                        thrown ->
                            assertThat(SparkErrors.condition(thrown)).as(sql).isEqualTo(error)));
        errors.addAll(failures.keySet());
      }
    }
    assertThat(used).containsAll(EnumSet.range(Operator.SIZE, Operator.LIST_JOIN));
    assertThat(errors)
        .contains(
            "INVALID_ARRAY_INDEX",
            "INVALID_ARRAY_INDEX_IN_ELEMENT_AT",
            "INVALID_INDEX_OF_ZERO",
            "DUPLICATED_MAP_KEY",
            "NULL_MAP_KEY",
            "ARITHMETIC_OVERFLOW");
  }

  @Test
  void nestedFormsGiveSparksResultsAndNoErrorOfTheirOwn() {
    for (int i = Integer.getInteger("lists.expressions", 150); i > 0; i--) {
      configure(random.nextBoolean(), random.nextBoolean(), random.nextInt(4) > 0);
      String sql =
          expressions.fill(
              ListExpressions.FORMS.get(random.nextInt(ListExpressions.FORMS.size())),
              1 + random.nextInt(3));
      compare(new BothWays(table, sql), sql);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "array_contains(lists, ints)",
        "array_max(items)",
        "array_distinct(doubles)",
        "sort_array(doubles)",
        "map_from_arrays(doubles, doubles)",
        "array_sort(ints, (a, b) -> if(nvl(a, 0) > nvl(b, 0), -1, if(nvl(a, 0) < nvl(b, 0), 1, 0)))",
        "array_contains(transform(texts, x -> upper(x) COLLATE UTF8_LCASE), 'a')"
      })
  void leavesToSparkWhatKernelsCannotCompare(String sql) {
    assumeTrue(TestSpark.isAtLeast("4.0") || !sql.contains("COLLATE"));
    BothWays both = new BothWays(table, sql);
    assertThat(both.term).isInstanceOf(ExternalCall.class);
    compare(both, sql);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          size(items)                                                     | items | void, void, void
          size(filter(items, x -> x.n > 0))                               | items | void, int, void
          get(filter(items, x -> x.n > 0), 0).k                           | items | string, int, void
          aggregate(items, 0, (s, x) -> s + size(x.xs))                   | items | void, void, list<void>
          zip_with(items, ints, (x, y) -> x.n + y)                        | items | void, int, void
          map_from_entries(transform(items, x -> struct(x.k, x)))['a'].n  | items | string, int, void
          get(map_values(map_from_arrays(ints, items)), 0).k              | items | string, void, void
          transform_values(index, (k, v) -> v.k)                          | index | string, void, void
          size(map_filter(index, (k, v) -> v.n > k))                      | index | void, int, void
          transform_keys(index, (k, v) -> v.k)['a'].n                     | index | string, int, void
          """)
  void readsOnlyTheLeavesThatAreUsed(String sql, String column, String leaves) {
    BothWays both = new BothWays(table, sql);
    FieldType.Struct item = ((FieldType.Repeated) both.typeRead(column)).row();
    item = column.equals("index") ? (FieldType.Struct) item.fields().get(1).type() : item;
    assertThat(item.fields().stream().map(Field::type).toList().toString())
        .isEqualToIgnoringCase("[" + leaves + "]");
    compare(both, sql);
  }

  /** A lambda sees 1,500 elements of one list with 2,000 of another, which is 24 MB of pairs. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "transform(a, (x, i) -> size(filter(b, y -> y > x + i)))",
        "transform(a, x -> slice(filter(b, y -> y > x), 1, 2))",
        "filter(a, x -> array_max(transform(b, y -> y * x)) > 5000)",
        "exists(a, x -> array_min(transform(b, y -> y + x)) = 1400)",
        "forall(a, x -> array_min(transform(b, y -> y + x)) < 700)",
        "aggregate(a, 0, (s, x) -> s + size(filter(b, y -> y > x)))",
        "transform(a, x -> get(array_repeat(x, 2000), x))"
      })
  void pairsOfLongListsComeInChunks(String sql) {
    configure(false, true, true);
    StructType schema = StructType.fromDDL("a ARRAY<INT>, b ARRAY<INT>");
    List<InternalRow> pairs =
        internal(
            schema,
            Stream.of(
                RowFactory.create(upTo(3), upTo(2)),
                RowFactory.create(upTo(1500), upTo(2000)),
                RowFactory.create(upTo(0), upTo(5)),
                RowFactory.create(upTo(4), upTo(3))));
    BothWays both = new BothWays(emptyTable(schema), sql);
    assertThat(both.inScan(pairs, 0, 1, 2, 3))
        .isEqualTo(pairs.stream().map(both::inSpark).toList());
    assertThat(both.program.externalBytes()).isLessThan(12 << 20);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "aggregate(a, n, (s, x) -> (s * 31 + nvl(x, n)) % 1009, s -> s + n)",
        "aggregate(a, named_struct('top', 0, 'all', array(n)), (s, x) -> named_struct('top', greatest(s.top, x), 'all', array(x, n)))",
        "transform(array(1, n), k -> aggregate(a, 0, (s, x) -> (s * k + nvl(x, 0)) % 1009))",
        "exists(a, x -> x + n = 2500)",
        "forall(a, x -> x + n > 0)"
      })
  void longListAmongShortOnesIsReducedBySpark(String sql) {
    configure(true, true, true);
    StructType schema = StructType.fromDDL("a ARRAY<INT>, n INT");
    List<Integer> withNull = new ArrayList<>(upTo(3000));
    withNull.set(5, null);
    List<InternalRow> skewed =
        internal(
            schema,
            Stream.of(
                RowFactory.create(upTo(3), 1),
                RowFactory.create(withNull, 2),
                RowFactory.create(null, 3),
                RowFactory.create(upTo(2000), -4)));
    BothWays both = new BothWays(emptyTable(schema), sql);
    assertThat(parts(both.term))
        .anyMatch(
            part ->
                part instanceof Call call
                    && call.original() != null
                    && call.arguments().stream().anyMatch(Lambda.class::isInstance));
    assertThat(both.inScan(skewed, 0, 1, 2, 3))
        .isEqualTo(skewed.stream().map(both::inSpark).toList());
  }

  @Test
  void listThatManyRowsShareIsWalkedOnce() {
    StructType schema = StructType.fromDDL("a ARRAY<INT>");
    List<InternalRow> parent = internal(schema, Stream.of(RowFactory.create(upTo(100_000))));
    BothWays both =
        new BothWays(emptyTable(schema), "size(transform(filter(a, x -> x > 0), x -> -x))");
    assertThat(both.inScan(parent, new int[100])).hasSize(100).containsOnly("'99999'");
    assertThat(both.program.externalBytes()).isLessThan(2 << 20);
  }

  /**
   * Compares the rows that Spark has a result for: in order, then with repeats and gaps. Returns a
   * row for each class of error that Spark raises for the others.
   */
  private Map<String, Integer> compare(BothWays both, String sql) {
    List<InternalRow> good = new ArrayList<>();
    List<String> expected = new ArrayList<>();
    Map<String, Integer> failures = new HashMap<>();
    for (int row = 0; row < rows.size(); row++) {
      try {
        expected.add(both.inSpark(rows.get(row)));
        good.add(rows.get(row));
      } catch (RuntimeException failure) {
        assertThat(failure).as(sql).isInstanceOf(SparkThrowable.class);
        failures.put(SparkErrors.condition((SparkThrowable) failure), row);
      }
    }
    if (!good.isEmpty()) {
      int[] scattered =
          random
              .ints(ROWS / 3, 0, good.size())
              .flatMap(row -> IntStream.generate(() -> row).limit(1 + row % 3))
              .toArray();
      for (int[] picked :
          List.of(new int[] {0}, IntStream.range(0, good.size()).toArray(), scattered)) {
        String description =
            "Seed %d, %s: %s"
                .formatted(
                    SEED,
                    spark
                        .conf()
                        .getAll()
                        .filter(entry -> entry._1().matches(".*(ansi|Dedup|Three).*")),
                    sql);
        try {
          assertThat(both.inScan(good, picked))
              .isEqualTo(Arrays.stream(picked).mapToObj(expected::get).toList());
        } catch (RuntimeException | AssertionError failure) {
          throw new AssertionError(description, failure);
        }
      }
    }
    return failures;
  }

  private void configure(boolean ansi, boolean uniqueKeys, boolean threeValuedExists) {
    spark.conf().set("spark.sql.ansi.enabled", ansi);
    spark.conf().set("spark.sql.mapKeyDedupPolicy", uniqueKeys ? "EXCEPTION" : "LAST_WIN");
    spark.conf().set("spark.sql.legacy.followThreeValuedLogicInArrayExists", threeValuedExists);
  }

  /** The optimizer does not see that it is empty, and so keeps what is selected from it. */
  private Dataset<Row> emptyTable(StructType schema) {
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext()).<Row>emptyRDD(), schema);
  }

  private static List<InternalRow> internal(StructType schema, Stream<Row> external) {
    UnsafeProjection unsafe = UnsafeProjection.create(schema);
    var convert = CatalystTypeConverters.createToCatalystConverter(schema);
    return external
        .<InternalRow>map(row -> unsafe.apply((InternalRow) convert.apply(row)).copy())
        .toList();
  }

  private static List<Integer> upTo(int end) {
    return IntStream.range(0, end).boxed().toList();
  }

  private static Stream<ScanTerm> parts(ScanTerm term) {
    return Stream.concat(
        Stream.of(term), term.arguments().stream().flatMap(ListKernelsTest::parts));
  }
}
