package dev.nestedparquet.spark.internal;

import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.execution.datasources.VariantMetadata;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.VariantType;
import org.apache.spark.unsafe.types.VariantVal;

/** Spark's variant type, which it has from 4.0 on. */
public final class SparkVariants {
  private SparkVariants() {}

  static Optional<DataType> type() {
    return Optional.of(DataTypes.VariantType);
  }

  public static boolean isVariant(DataType type) {
    return type instanceof VariantType;
  }

  /**
   * Whether Spark has replaced a variant by this struct of the paths that a query takes from it.
   */
  public static boolean isExtraction(DataType type) {
    return VariantMetadata.isVariantStruct(type);
  }

  /** The value and the metadata of a variant that is not null. */
  public static byte[][] parts(SpecializedGetters source, int index) {
    VariantVal variant = source.getVariant(index);
    return new byte[][] {variant.getValue(), variant.getMetadata()};
  }
}
