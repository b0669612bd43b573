package dev.nestedparquet.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A query whose planning fails in our code runs on Spark's own plan. */
class PlanningErrorsTest {
  private static final String FAIL = "spark.nestedParquet.failOnPlanningError";

  private final SparkSession spark = TestSpark.session().newSession();
  @TempDir Path folder;

  enum Fault {
    EXCEPTION,
    MISSING_METHOD,
    MISSING_CLASS;

    void raise() {
      String message = "this build of Spark differs";
      switch (this) {
        case EXCEPTION -> throw new IllegalStateException(message);
        case MISSING_METHOD -> throw new NoSuchMethodError(message);
        case MISSING_CLASS -> throw new NoClassDefFoundError(message);
      }
    }
  }

  /** A part of Spark that works for Spark itself, and fails when our code calls it. */
  public static final class VendorsType extends UserDefinedType<Long> {
    private static final long serialVersionUID = 1;
    private static volatile Fault fault;

    @Override
    public DataType sqlType() {
      Class<?> caller =
          StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE).getCallerClass();
      if (caller.getName().startsWith("dev.nestedparquet.")) {
        fault.raise();
      }
      return DataTypes.LongType;
    }

    @Override
    public Object serialize(Long value) {
      return value;
    }

    @Override
    public Long deserialize(Object stored) {
      return (Long) stored;
    }

    @Override
    public Class<Long> userClass() {
      return Long.class;
    }
  }

  @ParameterizedTest
  @EnumSource
  void theQueryRunsWithAWarning(Fault fault) {
    spark.conf().set(FAIL, false);
    Dataset<Row> query = query(fault);

    String warnings =
        Warnings.of(
            "dev.nestedparquet.spark.internal.rewrite.Decisions",
            () -> assertThat(TestSpark.sorted(query)).containsExactly("[0,0]", "[0,7]"));

    assertThat(warnings).contains("runs on Spark's own plan", "this build of Spark differs");
    assertThat(query.queryExecution().executedPlan().toString()).contains("FileScan parquet");
  }

  @ParameterizedTest
  @EnumSource
  void theSettingOfAllTestsMakesItAFailure(Fault fault) {
    assertThat(spark.conf().get(FAIL)).isEqualTo("true");
    assertThatThrownBy(query(fault)::collectAsList)
        .hasStackTraceContaining("this build of Spark differs");
  }

  private Dataset<Row> query(Fault fault) {
    String path = folder.resolve("table").toString();
    spark.range(1).selectExpr("id", "array(id, 7) AS a").write().parquet(path);
    VendorsType.fault = fault;
    spark.conf().set("spark.nestedParquet.rewrite.enabled", true);
    return spark
        .read()
        .schema(new StructType().add("id", new VendorsType()).add("a", "array<bigint>"))
        .parquet(path)
        .selectExpr("id", "explode(a)");
  }
}
