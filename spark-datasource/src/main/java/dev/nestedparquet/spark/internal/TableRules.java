package dev.nestedparquet.spark.internal;

import dev.nestedparquet.schema.internal.FieldIds;
import dev.nestedparquet.schema.internal.TypeOptions;

/**
 * How a table format reads its files.
 *
 * @param ids how the fields of the table's schema are found in a file
 */
public record TableRules(FileAccess access, TypeOptions types, FieldIds ids) {}
