/**
 * The format {@code nested-parquet}, and the tables that stand for its relations in a logical plan.
 */
@NullMarked
package dev.nestedparquet.spark.internal.table;

import org.jspecify.annotations.NullMarked;
