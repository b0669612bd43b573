/** Everything that calls Iceberg's library, which may be absent. Nothing else refers to this. */
@NullMarked
package dev.nestedparquet.spark.internal.iceberg;

import org.jspecify.annotations.NullMarked;
