package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.function.Step;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.scan.internal.vector.Vector;

/** Where a {@link Program} gets its columns. */
@FunctionalInterface
public interface ColumnSource {
  /** The step that reads a column of the current batch into a vector. */
  Step bind(ScanColumn column, Vector out);
}
