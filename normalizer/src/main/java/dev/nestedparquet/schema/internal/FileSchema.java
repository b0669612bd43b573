package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType.Struct;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.SchemaElement;
import org.jspecify.annotations.Nullable;

/** The record type of one file, and where each of its fields lies. */
public record FileSchema(Struct recordType, List<Leaf> leaves, Map<FieldPath, FieldLayout> layouts)
    implements Serializable {

  /** Normalizes the schema of a footer, which lists its elements depth first. */
  public static FileSchema of(List<SchemaElement> elements, TypeOptions options) {
    return new Normalizer(options).normalize(SchemaTree.of(elements));
  }

  /** The layout of a field, or of the root; null if this file lacks it. */
  public @Nullable FieldLayout find(FieldPath path) {
    return layouts.get(path);
  }
}
