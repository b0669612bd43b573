/** Pushdown, planning and reading of one scan in Spark. */
@NullMarked
package dev.nestedparquet.spark.internal.scan;

import org.jspecify.annotations.NullMarked;
