package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.Operators;
import dev.nestedparquet.spark.TestSpark;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.exec.NestedScanExec;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.GenerateExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.StructType;

/** Runs queries with the rewrite off and on, in a session of its own. */
final class Comparison {
  final SparkSession spark = TestSpark.session().newSession();

  /** A query's rows and plan with the rewrite on. */
  record Outcome(Dataset<Row> frame, List<String> rows) {
    /** Those of the physical plan that ran, with its subqueries. */
    List<SparkPlan> operators() {
      return Operators.of(frame);
    }

    /** The scans as they were planned, before adaptive execution drops those that gave no row. */
    List<NestedScanExec> scans() {
      return planned().stream()
          .filter(NestedScanExec.class::isInstance)
          .map(NestedScanExec.class::cast)
          .toList();
    }

    private List<SparkPlan> planned() {
      return Plans.nodes(frame.queryExecution().sparkPlan());
    }

    /** A metric of the first scan that ran. */
    long metric(String name) {
      return operators().stream()
          .filter(NestedScanExec.class::isInstance)
          .findFirst()
          .orElseThrow()
          .longMetric(name)
          .value();
    }

    NestedScanExec scan() {
      assertThat(scans()).as(this::explanation).hasSize(1);
      return scans().get(0);
    }

    boolean has(Class<?> operator) {
      return planned().stream().anyMatch(operator::isInstance);
    }

    String explanation() {
      return Decisions.of(frame.queryExecution()) + "\n" + frame.queryExecution().sparkPlan();
    }

    /** Asserts that none of Spark's own scans reads a list. */
    Outcome assertTaken() {
      assertThat(planned())
          .as(this::explanation)
          .noneMatch(
              plan -> plan instanceof FileSourceScanExec && Catalyst.holdsList(plan.schema()));
      return this;
    }

    /** Asserts that, besides, no generator is left. */
    Outcome assertRewritten() {
      assertThat(assertTaken().has(GenerateExec.class)).as(this::explanation).isFalse();
      return this;
    }

    void assertLeftAlone(String reason) {
      assertThat(scans()).as(this::explanation).isEmpty();
      assertThat(Decisions.of(frame.queryExecution())).singleElement().asString().contains(reason);
    }
  }

  Comparison() {
    // Spark's own skipping is wrong about NaN, and it is the oracle.
    spark.conf().set("spark.sql.parquet.filterPushdown", false);
    spark.conf().set("spark.sql.planChangeValidation", true);
    spark.conf().set(Settings.REWRITE, true);
  }

  Outcome same(String sql) {
    return same(() -> spark.sql(sql));
  }

  /** Asserts that the rewrite changes neither types, nullability nor rows. */
  Outcome same(Supplier<Dataset<Row>> query) {
    spark.conf().set(Settings.REWRITE, false);
    Dataset<Row> off = query.get();
    List<String> expected = TestSpark.sorted(off);
    spark.conf().set(Settings.REWRITE, true);
    Dataset<Row> on = query.get();
    Outcome outcome = new Outcome(on, TestSpark.sorted(on));
    assertThat(outcome.rows()).as(outcome::explanation).isEqualTo(expected);
    assertThat(columns(on.schema())).isEqualTo(columns(off.schema()));
    // What Spark writes and caches has the types of the optimized plan.
    assertThat(columns(on.queryExecution().optimizedPlan().schema().asNullable()))
        .isEqualTo(columns(off.queryExecution().optimizedPlan().schema().asNullable()));
    return outcome;
  }

  /** Spark names a column after its expression, with ids that differ from query to query. */
  private static String columns(StructType schema) {
    return schema.json().replaceAll("#\\d+", "");
  }

  /** For a query whose rows cannot be compared. */
  Outcome plan(Dataset<Row> frame) {
    return new Outcome(frame, List.of());
  }
}
