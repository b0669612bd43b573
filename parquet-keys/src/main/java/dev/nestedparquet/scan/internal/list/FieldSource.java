package dev.nestedparquet.scan.internal.list;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.internal.FieldLayout;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.List;

/** Where one file has a field of a list. It has the form of the type that is read. */
public sealed interface FieldSource {
  /** A field that the file lacks or that is not wanted, and so is null. */
  record Absent() implements FieldSource {}

  /** A scalar that the file lacks, and that has the first value of this vector in its place. */
  record OfDefault(Vector value) implements FieldSource {}

  record OfColumn(Leaf leaf) implements FieldSource {}

  /** The {@code value} of the shredded variant that the file has at this path. */
  record OfVariant(FieldPath stored) implements FieldSource {}

  /**
   * A struct, which may be the element of a list.
   *
   * @param layout of the struct, or of a field around it that is null just where the struct is
   * @param presentAt the least definition level at which it is not null
   */
  record OfStruct(FieldLayout layout, int presentAt, List<FieldSource> fields)
      implements FieldSource {}

  /** A list or a map. */
  record OfList(FieldLayout layout, FieldSource element) implements FieldSource {}
}
