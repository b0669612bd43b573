/** The scan's vectors as Spark's, and Spark's values written into the scan's. */
@NullMarked
package dev.nestedparquet.spark.internal.vector;

import org.jspecify.annotations.NullMarked;
