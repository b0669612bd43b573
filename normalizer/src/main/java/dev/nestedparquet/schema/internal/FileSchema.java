package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.FieldType.Struct;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.parquet.format.SchemaElement;
import org.jspecify.annotations.Nullable;

/**
 * The record type of one file, and where each of its fields lies.
 *
 * @param variants the structs that are annotated as variants
 */
public record FileSchema(
    Struct recordType,
    List<Leaf> leaves,
    Map<FieldPath, FieldLayout> layouts,
    Set<FieldPath> variants,
    boolean caseSensitive)
    implements Serializable {
  /** Normalizes the schema of a footer, which lists its elements depth first. */
  public static FileSchema of(List<SchemaElement> elements, TypeOptions options) {
    return new Normalizer(options).normalize(SchemaTree.of(elements));
  }

  /**
   * The layout of a field, or of the root; null if this file lacks it.
   *
   * @throws NestedParquetException if a name matches several fields, and none exactly
   */
  public @Nullable FieldLayout find(FieldPath path) {
    FieldLayout exact = layouts.get(path);
    if (exact != null || caseSensitive) {
      return exact;
    }
    FieldPath spelled = FieldPath.ROOT;
    FieldType type = recordType;
    for (String name : path.names()) {
      Field field = Fields.find(type, name, false);
      if (field == null) {
        return null;
      }
      spelled = spelled.child(field.name());
      type = field.type();
    }
    return layouts.get(spelled);
  }
}
