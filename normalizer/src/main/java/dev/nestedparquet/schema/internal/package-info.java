/** Reads a Parquet schema into field types, and the levels that locate each field in the file. */
@NullMarked
package dev.nestedparquet.schema.internal;

import org.jspecify.annotations.NullMarked;
