/** Everything that calls Delta's library, which may be absent. Nothing else refers to this. */
@NullMarked
package dev.nestedparquet.spark.internal.delta;

import org.jspecify.annotations.NullMarked;
