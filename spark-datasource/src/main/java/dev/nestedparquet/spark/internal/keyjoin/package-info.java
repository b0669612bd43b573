/** An optimizer rule that makes one scan of two relations that are joined on the key of a node. */
@NullMarked
package dev.nestedparquet.spark.internal.keyjoin;

import org.jspecify.annotations.NullMarked;
