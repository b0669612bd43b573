package dev.nestedparquet.bridge.internal.input;

import dev.nestedparquet.bridge.internal.catalyst.Sessions;
import dev.nestedparquet.bridge.internal.catalyst.Translated;
import dev.nestedparquet.bridge.internal.local.Localities;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.shred.InputLayout;
import dev.nestedparquet.nrc.internal.shred.Route;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** An opened input of a program. */
public sealed interface Input permits ParquetInput, NestedInput, ShreddedInput {
  Type.Bag type();

  InputLayout layout();

  /** The scan or table of this input that {@link #layout} led the compiler to ask for. */
  Translated read(Plan leaf, Localities localities);

  /** Opens Parquet files, or a stored result. */
  static Input open(Sessions sessions, String path, Route route) {
    return PathInputs.open(sessions, path, route);
  }

  static Input of(Dataset<Row> rows) {
    return new NestedInput(rows, RowIds.BY_VALUE);
  }
}
