/**
 * The one road from Catalyst's expressions to the scan's terms. An expression with a kernel becomes
 * a call of it; any other runs as Spark's own compiled code.
 */
@NullMarked
package dev.nestedparquet.spark.internal.translate;

import org.jspecify.annotations.NullMarked;
