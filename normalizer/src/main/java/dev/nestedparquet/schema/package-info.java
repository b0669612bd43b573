/** Turns a Parquet schema into a tree of nodes, one for the root and for each list or map. */
@NullMarked
package dev.nestedparquet.schema;

import org.jspecify.annotations.NullMarked;
