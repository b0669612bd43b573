/** The data source: options, the listing, and the table that a scan is built from. */
@NullMarked
package dev.nestedparquet.spark.internal;

import org.jspecify.annotations.NullMarked;
