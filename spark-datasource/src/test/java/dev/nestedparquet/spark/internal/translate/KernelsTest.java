package dev.nestedparquet.spark.internal.translate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nestedparquet.jointree.internal.function.Truncation;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.spark.TestSpark;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.MakeDecimal;
import org.apache.spark.sql.catalyst.expressions.UnscaledValue;
import org.apache.spark.sql.catalyst.optimizer.ConstantFolding;
import org.apache.spark.sql.catalyst.optimizer.ReplaceExpressions;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds every scalar kernel against Spark's own evaluation, in both ANSI modes. The inputs of an
 * expression are called a, b, c and so on. The session only resolves expressions, and runs no job.
 */
class KernelsTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final List<String> INTEGERS = List.of("tinyint", "smallint", "int", "bigint");
  private static final List<String> FLOATS = List.of("float", "double");
  private static final List<String> DECIMALS =
      Stream.of("1,0", "7,2", "15,2", "18,0", "18,18", "19,0", "32,4", "38,0", "38,6", "38,38")
          .map(digits -> "decimal(" + digits + ")")
          .toList();
  private static final List<String> ORDERED =
      List.of(
          "boolean",
          "int",
          "bigint",
          "float",
          "double",
          "decimal(7,2)",
          "decimal(38,6)",
          "date",
          "timestamp",
          "string",
          "binary");

  private final SparkSession spark = TestSpark.session().newSession();
  private final Random random = new Random(SEED);

  /**
   * Before Spark 4.1, each copy of an expression takes its decimal type from the active session.
   */
  @BeforeEach
  void useSessionSettings() {
    spark.conf().set("spark.sql.ansi.enabled", true);
    SparkSession.setActiveSession(spark);
  }

  @AfterEach
  void forgetSessionSettings() {
    SparkSession.setActiveSession(TestSpark.session());
  }

  @Test
  void comparisonsAndChoices() {
    for (String type : ORDERED) {
      check(
          List.of(type, type, "boolean"),
          "a = b",
          "a <> b",
          "a < b",
          "a <= b",
          "a > b",
          "a >= b",
          "a <=> b",
          "a IS NULL",
          "if(c, a, b)",
          "coalesce(a, b)",
          "CASE WHEN c THEN a WHEN a < b THEN b END");
    }
    check(List.of("boolean", "boolean"), "a AND b", "a OR b", "NOT a");
    check(
        List.of("int", "double", "string", "decimal(20,0)"),
        "a IN (1, -2, NULL)",
        "b IN (0D, double('NaN'))",
        "c IN ('a', '')",
        "d IN (1, -1, 0)");
  }

  @Test
  void arithmetic() {
    for (String type : concat(INTEGERS, FLOATS)) {
      check(
          List.of(type, type),
          "a + b",
          "a - b",
          "a * b",
          "a / b",
          "try_divide(a, b)",
          "a % b",
          "-a",
          "abs(a)",
          "if(b = 0, a, a % b)");
    }
    INTEGERS.forEach(type -> check(List.of(type, type), "a DIV b"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void decimalArithmetic(boolean allowsPrecisionLoss) {
    spark.conf().set("spark.sql.decimalOperations.allowPrecisionLoss", allowsPrecisionLoss);
    for (String left : DECIMALS) {
      for (int i = 0; i < 2; i++) {
        check(
            List.of(left, DECIMALS.get(random.nextInt(DECIMALS.size()))),
            "a + b",
            "a - b",
            "a * b",
            "a / b");
      }
    }
    check(
        List.of("decimal(15,2)", "decimal(15,2)", "decimal(15,2)"),
        "a * (1 - b) * (1 + c)",
        "a / b",
        "a % b",
        "a * a",
        "-a",
        "abs(a)");
    check(
        List.of("decimal(34,4)", "decimal(20,8)", "int"),
        "a % b",
        "b % a",
        "a % c",
        "b / c",
        "a * c",
        "-a",
        "abs(a)");
  }

  @Test
  void decimalsHaveSparksTypesByDefault() {
    for (String left : DECIMALS) {
      for (KernelCheck check :
          checks(
              List.of(left, "decimal(15,2)", "decimal(7,0)"),
              "a + b",
              "a * b",
              "a / b",
              "b / a",
              "a % c")) {
        Call call = (Call) check.term();
        assertThat(Call.of(call.operator(), call.arguments()).orElseThrow().type())
            .isEqualTo(call.type());
      }
    }
  }

  @Test
  void unscaledValues() {
    Attribute decimal = Catalyst.attribute("a", new DecimalType(18, 3), true);
    check(new KernelCheck(new UnscaledValue(decimal), List.of(decimal)));
    Attribute unscaled = Catalyst.attribute("a", DataTypes.LongType, true);
    for (int precision : new int[] {3, 18, 19, 38}) {
      check(new KernelCheck(new MakeDecimal(unscaled, precision, 2, true), List.of(unscaled)));
      check(new KernelCheck(new MakeDecimal(unscaled, precision, 2, false), List.of(unscaled)));
    }
  }

  @Test
  void casts() {
    List<String> plain = concat(concat(INTEGERS, FLOATS), List.of("boolean"));
    for (String from : concat(plain, List.of("decimal(7,2)", "decimal(15,2)"))) {
      check(List.of(from), casts(concat(plain, DECIMALS)));
    }
    for (String from : DECIMALS) {
      check(List.of(from), casts(concat(FLOATS, DECIMALS)));
    }
    check(
        List.of("decimal(18,3)", "double"),
        "bigint(a)",
        "boolean(a)",
        "try_cast(a AS decimal(5,1))",
        "try_cast(b AS decimal(5,1))");
  }

  @Test
  void math() {
    check(
        List.of("double", "double", "double", "bigint"),
        "sqrt(a)",
        "pow(a, b)",
        "pow(a, 2)",
        "exp(a)",
        "ln(a)",
        "log10(a)",
        "sin(a)",
        "cos(a)",
        "tan(a)",
        "sinh(a)",
        "cosh(a)",
        "tanh(a)",
        "atan2(a, b)",
        "hypot(a, b)",
        "floor(a)",
        "ceil(a)",
        "round(a)",
        "round(a, 1)",
        "round(a, 2)",
        "round(a / 7, 6)",
        "round(a, 15)",
        "isnan(a)",
        "isnan(float(a))",
        "width_bucket(a, b, c, d)",
        "width_bucket(a, -2, 3, 10)",
        "width_bucket(a, 3, -2, 10)");
    DECIMALS.forEach(type -> check(List.of(type), "round(a)", "round(a, 1)", "round(a, 5)"));
    ORDERED.forEach(type -> check(List.of(type, type, type), "least(a, b, c)", "greatest(a, b)"));
  }

  @Test
  void dates() {
    check(
        List.of("date", "date", "int", "tinyint"),
        "year(a)",
        "quarter(a)",
        "month(a)",
        "day(a)",
        "dayofweek(a)",
        "date_add(a, c)",
        "date_add(a, d)",
        "date_sub(a, c)",
        "datediff(a, b)",
        "trunc(a, 'week')",
        "trunc(a, 'MM')",
        "trunc(a, 'quarter')",
        "trunc(a, 'yyyy')");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTC", "+05:45", "-11:59:30"})
  void timestamps(String zone) {
    spark.conf().set("spark.sql.session.timeZone", zone);
    for (String type : List.of("timestamp", "timestamp_ntz")) {
      check(
          List.of(type, "date"),
          "hour(a)",
          "minute(a)",
          "second(a)",
          "to_date(a)",
          "year(a)",
          "unix_timestamp(a)",
          "cast(b AS " + type + ")");
    }
    for (Truncation unit : Truncation.values()) {
      check(
          List.of("timestamp", "date"),
          "date_trunc('" + unit + "', a)",
          "date_trunc('" + unit + "', b)");
    }
  }

  @Test
  void text() {
    check(
        List.of("string", "string", "int", "int"),
        "startswith(a, b)",
        "endswith(a, b)",
        "contains(a, b)",
        "contains(a, 'b')",
        "length(a)",
        "substring(a, c, d)",
        "substring(a, c)",
        "substring(a, 2, 3)",
        "substring(a, -3, 2)",
        "trim(a)",
        "lower(a)",
        "upper(a)",
        "length(upper(trim(a)))",
        "concat(a, b)",
        "concat('<', a, '>')",
        "concat(a, NULL)",
        "concat_ws(a, b, 'x', b)",
        "concat_ws('-', a, b)",
        "concat_ws(a)",
        "size(split(a, 'a'))",
        "array_join(split(a, 'ab', 0), '|')",
        "array_join(split(a, '  '), '|')",
        "array_join(split(a, '@\\\\['), '|')");
    for (String pattern : List.of("", "%", "_", "a%b", "%a%b%", "%ab_", "_%a%%", "a_%Z", "%a%ab")) {
      check(List.of("string"), "a LIKE '" + pattern + "'");
    }
  }

  @Test
  void aChainOfCallsKeepsADictionary() {
    for (KernelCheck check :
        checks(List.of("string", "date"), "lower(trim(a))", "year(b)", "date_trunc('month', b)")) {
      assertThat(check.givesDictionary(random)).as(check.term().toString()).isTrue();
    }
  }

  @Test
  void leavesSparksOdditiesToSpark() {
    spark.conf().set("spark.sql.session.timeZone", "America/Sao_Paulo");
    List<String> types =
        List.of(
            "decimal(38,0)", "decimal(38,38)", "decimal(18,17)", "bigint", "timestamp", "string");
    for (KernelCheck check :
        checks(
            types,
            "-a",
            "abs(a)",
            "a % b",
            "int(c)",
            "try_cast(d AS int)",
            "hour(e)",
            "trim('x' FROM f)",
            "split(f, '.')",
            "split(f, '')",
            "split(f, 'a', 2)",
            "round(c, -1)",
            "f LIKE 'a!%%b' ESCAPE '!'")) {
      assertThat(check.usesOnlyKernels()).as(check.term().toString()).isFalse();
    }
  }

  @Test
  void leavesCollationsToSpark() {
    assumeTrue(TestSpark.isAtLeast("4.0"));
    assertThat(checks(List.of("string"), "lower(a COLLATE UTF8_LCASE)"))
        .noneMatch(KernelCheck::usesOnlyKernels);
  }

  @Test
  void cannotFailWhereTypesLeaveRoom() {
    List<String> types = List.of("decimal(15,2)", "decimal(15,2)", "int", "date");
    assertThat(
            checks(
                types,
                "a * (1 - b)",
                "a + c",
                "-a",
                "cast(a AS decimal(20,4))",
                "cast(a AS decimal(14,0))",
                "bigint(a)",
                "double(a)",
                "float(c)",
                "year(d)"))
        .noneMatch(check -> check.term().canFail());
    assertThat(
            checks(
                types,
                "a * (1 - b) * (1 + b)",
                "a / b",
                "cast(a AS decimal(13,0))",
                "int(a)",
                "smallint(c)"))
        .allMatch(check -> check.term().canFail());
  }

  private void check(List<String> types, String... expressions) {
    for (boolean ansi : new boolean[] {false, true}) {
      spark.conf().set("spark.sql.ansi.enabled", ansi);
      checks(types, expressions).forEach(this::check);
    }
  }

  private void check(KernelCheck check) {
    assertThat(check.usesOnlyKernels()).as(check.term().toString()).isTrue();
    check.run(random);
  }

  private List<KernelCheck> checks(List<String> types, String... expressions) {
    StructType schema = new StructType();
    for (String type : types) {
      schema = schema.add(Character.toString('a' + schema.size()), type);
    }
    Dataset<Row> frame = spark.createDataFrame(List.<Row>of(), schema).selectExpr(expressions);
    Project project =
        (Project)
            ConstantFolding.apply(ReplaceExpressions.apply(frame.queryExecution().analyzed()));
    List<Attribute> inputs = Scala.list(project.child().output());
    return Scala.list(project.projectList()).stream()
        .map(named -> new KernelCheck((Expression) named, inputs))
        .toList();
  }

  private static String[] casts(List<String> types) {
    return types.stream().map(type -> "cast(a AS " + type + ")").toArray(String[]::new);
  }

  private static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
