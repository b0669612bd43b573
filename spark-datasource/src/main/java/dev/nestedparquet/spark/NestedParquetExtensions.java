package dev.nestedparquet.spark;

import dev.nestedparquet.spark.internal.rewrite.Rewrites;
import dev.nestedparquet.spark.internal.sql.NestedFunction;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.SparkSessionExtensionsProvider;
import scala.runtime.BoxedUnit;

/**
 * Runs existing {@code explode} queries over Parquet on the join tree, and adds the table function
 * {@code nested(...)}. Name this class in {@code spark.sql.extensions}.
 */
public final class NestedParquetExtensions implements SparkSessionExtensionsProvider {
  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    NestedFunction.register(extensions);
    Rewrites.register(extensions);
    return BoxedUnit.UNIT;
  }
}
