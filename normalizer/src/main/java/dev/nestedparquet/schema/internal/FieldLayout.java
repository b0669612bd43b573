package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.FieldType;
import java.io.Serializable;
import java.util.List;

/**
 * Where a field lies in one file. For {@code optional group a (LIST) { repeated group list {
 * optional group element {...} } }} at the top of a schema, the three levels are 1, 2 and 3.
 *
 * @param level the level of the node whose rows have the field
 * @param presentAt the least definition level at which the field is not null
 * @param rowAt for a list or map, the least at which it has an element; else {@code presentAt}
 * @param elementAt for a list, the least at which that element is not null; else {@code rowAt}
 * @param leaves the physical columns at or below the field, of which there is at least one
 */
public record FieldLayout(
    FieldType type, int level, int presentAt, int rowAt, int elementAt, List<Leaf> leaves)
    implements Serializable {
  /** Whether the field, or each element of it, is always null, and so fits any type. */
  public boolean isUntyped() {
    return leaves.size() == 1
        && leaves.get(0).storage() == Storage.ALWAYS_NULL
        && !(type instanceof FieldType.Struct);
  }
}
