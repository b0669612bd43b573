/** Repeatable generators of Parquet files, for benchmarks, tests and examples. */
@NullMarked
package dev.nestedparquet.datasets;

import org.jspecify.annotations.NullMarked;
