package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.TestSpark;
import dev.nestedparquet.spark.internal.scan.NestedScan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.types.StructType;

/** Runs queries with the rewrite off and on, in a session of its own. */
final class Comparison {
  final SparkSession spark = TestSpark.session().newSession();

  /** A query's rows and plan with the rewrite on. */
  record Outcome(Dataset<Row> frame, List<String> rows) {
    List<LogicalPlan> operators() {
      List<LogicalPlan> operators = new ArrayList<>();
      frame
          .queryExecution()
          .optimizedPlan()
          .foreachWithSubqueries(
              operator -> {
                operators.add(operator);
                return scala.runtime.BoxedUnit.UNIT;
              });
      return operators;
    }

    List<NestedScan> scans() {
      return operators().stream()
          .filter(DataSourceV2ScanRelation.class::isInstance)
          .map(leaf -> ((DataSourceV2ScanRelation) leaf).scan().toBatch())
          .filter(NestedScan.class::isInstance)
          .map(NestedScan.class::cast)
          .toList();
    }

    NestedScan scan() {
      assertThat(scans()).as(this::explanation).hasSize(1);
      return scans().get(0);
    }

    boolean has(Class<?> operator) {
      return operators().stream().anyMatch(operator::isInstance);
    }

    String explanation() {
      return Decisions.of(frame.queryExecution()) + "\n" + frame.queryExecution().optimizedPlan();
    }

    Outcome assertRewritten() {
      assertThat(has(LogicalRelation.class) || has(Generate.class)).as(this::explanation).isFalse();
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
    spark.conf().set(Rewrites.ENABLED, true);
  }

  Outcome same(String sql) {
    return same(() -> spark.sql(sql));
  }

  /** Asserts that the rewrite changes neither types, nullability nor rows. */
  Outcome same(Supplier<Dataset<Row>> query) {
    spark.conf().set(Rewrites.ENABLED, false);
    Dataset<Row> off = query.get();
    List<String> expected = TestSpark.sorted(off);
    spark.conf().set(Rewrites.ENABLED, true);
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
