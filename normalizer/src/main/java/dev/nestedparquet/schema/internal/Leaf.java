package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.ScalarType;
import java.io.Serializable;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * One physical column of a file.
 *
 * @param index its place among the column chunks of a row group
 * @param length the bytes of a value, where the physical type is a fixed-length byte array
 * @param maxRepetition the level of the node that it belongs to
 * @param maxDefinition the definition level of a value that is not null
 * @param rebase what its dates or timestamps need; null if nothing
 */
public record Leaf(
    int index,
    FieldPath path,
    Type physicalType,
    int length,
    ScalarType type,
    Storage storage,
    int maxRepetition,
    int maxDefinition,
    @Nullable Rebase rebase)
    implements Serializable {}
