package dev.nestedparquet.spark;

import dev.nestedparquet.spark.internal.sql.NestedFunction;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.SparkSessionExtensionsProvider;
import scala.runtime.BoxedUnit;

/** Adds the table function {@code nested(...)}. Name this class in {@code spark.sql.extensions}. */
public final class NestedParquetExtensions implements SparkSessionExtensionsProvider {
  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    NestedFunction.register(extensions);
    return BoxedUnit.UNIT;
  }
}
