package dev.nestedparquet.bridge.internal.input;

import dev.nestedparquet.bridge.internal.catalyst.LanguageTypes;
import dev.nestedparquet.bridge.internal.catalyst.Translated;
import dev.nestedparquet.bridge.internal.local.Localities;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.shred.InputLayout;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Rows with Spark's own nested columns. */
record NestedInput(Dataset<Row> rows, RowIds ids) implements Input {
  @Override
  public Type.Bag type() {
    return LanguageTypes.bagOf(rows.schema());
  }

  @Override
  public InputLayout layout() {
    return new InputLayout.Nested();
  }

  @Override
  public Translated read(Plan leaf, Localities localities) {
    return Translated.of((Plan.Table) leaf, ids.appendTo(rows));
  }
}
