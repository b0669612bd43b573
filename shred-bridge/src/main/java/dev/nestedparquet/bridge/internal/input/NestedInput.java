package dev.nestedparquet.bridge.internal.input;

import dev.nestedparquet.bridge.internal.catalyst.LanguageTypes;
import dev.nestedparquet.bridge.internal.catalyst.Translated;
import dev.nestedparquet.bridge.internal.local.Localities;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.shred.InputLayout;
import java.util.OptionalDouble;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Statistics;

/** Rows with Spark's own nested columns. */
record NestedInput(Dataset<Row> rows, RowIds ids) implements Input {
  /** Spark gives a source without statistics the largest long, and scales that by projections. */
  private static final double UNKNOWN_BYTES = 1e15;

  @Override
  public Type.Bag type() {
    return LanguageTypes.bagOf(rows.schema());
  }

  @Override
  public InputLayout layout() {
    return new InputLayout.Nested(leaf -> count());
  }

  /** Spark's estimate for a join is the product of its sides, which says nothing. */
  private OptionalDouble count() {
    LogicalPlan plan = rows.queryExecution().optimizedPlan();
    Statistics estimate = plan.stats();
    double bytes = estimate.sizeInBytes().doubleValue();
    if (estimate.rowCount().isDefined()) {
      return OptionalDouble.of(estimate.rowCount().get().doubleValue());
    }
    return plan.collectLeaves().size() == 1 && bytes < UNKNOWN_BYTES
        ? OptionalDouble.of(bytes / Math.max(1, rows.schema().defaultSize()))
        : OptionalDouble.empty();
  }

  @Override
  public Translated read(Plan leaf, Localities localities) {
    return Translated.of((Plan.Table) leaf, ids.appendTo(rows));
  }
}
