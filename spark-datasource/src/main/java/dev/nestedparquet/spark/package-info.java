/**
 * Nested Parquet in Spark: the format {@code nested-parquet}, {@link
 * dev.nestedparquet.spark.NestedParquet} for several relations of one listing, and the session
 * extension.
 */
@NullMarked
package dev.nestedparquet.spark;

import org.jspecify.annotations.NullMarked;
