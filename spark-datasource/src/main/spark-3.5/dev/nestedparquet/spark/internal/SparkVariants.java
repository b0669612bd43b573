package dev.nestedparquet.spark.internal;

import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.types.DataType;

/** Spark 3.5 has no variant type. */
public final class SparkVariants {
  private SparkVariants() {}

  static Optional<DataType> type() {
    return Optional.empty();
  }

  public static boolean isVariant(DataType type) {
    return false;
  }

  public static boolean isExtraction(DataType type) {
    return false;
  }

  @SuppressWarnings("DoNotCallSuggester") // The shared code calls it, for a variant.
  public static byte[][] parts(SpecializedGetters source, int index) {
    throw new IllegalStateException("Spark 3.5 has no variants");
  }
}
