/**
 * Puts our scan and batch operators into the physical plan that Spark has made. The new plan gives
 * exactly the rows of the old one; where it could not, the old one stays, and the log says why.
 */
@NullMarked
package dev.nestedparquet.spark.internal.rewrite;

import org.jspecify.annotations.NullMarked;
