package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.ScalarType;
import java.io.Serializable;
import java.util.List;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * One physical column of a file.
 *
 * @param index its place among the column chunks of a row group
 * @param length the bytes of a value, where the physical type is a fixed-length byte array
 * @param maxRepetition the level of the node that it belongs to
 * @param maxDefinition the definition level of a value that is not null
 * @param rebase what its values need when they are read as dates or timestamps; null if nothing
 * @param singularLevels the stored repetition levels of the fields on its path that are marked as
 *     repeated but are read as optional. {@code maxRepetition} does not count them.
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
    @Nullable Rebase rebase,
    List<Integer> singularLevels)
    implements Serializable {

  public boolean isByteArray() {
    return physicalType == Type.BYTE_ARRAY || physicalType == Type.FIXED_LEN_BYTE_ARRAY;
  }

  /** The highest repetition level that its pages may hold. */
  public int storedMaxRepetition() {
    return maxRepetition + singularLevels.size();
  }

  /** What its values need when they are read as its own type; null if nothing. */
  public @Nullable Rebase ownRebase() {
    return physicalType == Type.INT32 && type.kind() != ScalarType.Kind.DATE ? null : rebase;
  }
}
