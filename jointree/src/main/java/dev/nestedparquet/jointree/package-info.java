/**
 * The embedded API: nested Parquet as flat Arrow batches, with neither Spark nor Hadoop. Start at
 * {@link dev.nestedparquet.jointree.NestedFiles}.
 */
@NullMarked
package dev.nestedparquet.jointree;

import org.jspecify.annotations.NullMarked;
