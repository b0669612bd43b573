package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.FieldType.Struct;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.parquet.format.SchemaElement;
import org.jspecify.annotations.Nullable;

/**
 * The record type of one file, and where each of its fields lies.
 *
 * @param layouts these also have the shredded parts of variants, which the record type hides
 * @param variants the structs that are annotated as variants
 * @param ids those that the writer gave to fields
 * @param hasNamesakes whether any two siblings have the same name, or would in lower case
 */
public record FileSchema(
    Struct recordType,
    List<Leaf> leaves,
    Map<FieldPath, FieldLayout> layouts,
    Set<FieldPath> variants,
    Map<FieldPath, Integer> ids,
    boolean hasNamesakes,
    boolean caseSensitive)
    implements Serializable {

  /** Normalizes the schema of a footer, which lists its elements depth first. */
  public static FileSchema of(List<SchemaElement> elements, TypeOptions options) {
    return new Normalizer(options).normalize(SchemaTree.of(elements));
  }

  /** The layout of a field, or of the root, by name; null if this file lacks it. */
  public @Nullable FieldLayout find(FieldPath path) {
    FieldPath stored = resolve(path, ReadSchema.UNKNOWN);
    return stored == null ? null : layout(stored);
  }

  /** The layout at a path that this file has, spelled as it is here. */
  public FieldLayout layout(FieldPath stored) {
    return Objects.requireNonNull(layouts.get(stored));
  }

  /**
   * What this file calls a field; null if it lacks it.
   *
   * @throws NestedParquetException if an id or a name matches several fields. Unless the schema was
   *     given, a field that is spelled alike wins over those that differ in case.
   */
  public @Nullable FieldPath resolve(FieldPath path, ReadSchema schema) {
    FieldPath stored = match(path, schema);
    if (stored == null || path.isRoot() || !schema.ids().needsLeaves()) {
      return stored;
    }
    FieldType wanted = schema.recordType();
    for (String name : path.names()) {
      Field field = Fields.find(wanted, name, true);
      if (field == null) {
        return stored;
      }
      wanted = field.type();
    }
    return lacksAllLeaves(stored, path, wanted, schema) ? null : stored;
  }

  /** Not so for a field that nests in another way, which is an error once it is read. */
  private boolean lacksAllLeaves(
      FieldPath stored, FieldPath asked, FieldType wanted, ReadSchema schema) {
    if (Fields.of(wanted).isEmpty() || !Fields.nestAlike(layout(stored).type(), wanted)) {
      return false;
    }
    for (Field field : Fields.of(wanted)) {
      FieldPath inner = asked.child(field.name());
      Field found = child(stored, inner, schema);
      if (found != null
          && !lacksAllLeaves(stored.child(found.name()), inner, field.type(), schema)) {
        return false;
      }
    }
    return true;
  }

  private @Nullable FieldPath match(FieldPath path, ReadSchema schema) {
    if (schema.ids().isEmpty() && !hasNamesakes && layouts.containsKey(path)) {
      return path;
    }
    FieldPath asked = FieldPath.ROOT;
    FieldPath stored = FieldPath.ROOT;
    for (String name : path.names()) {
      asked = asked.child(name);
      Field field = child(stored, asked, schema);
      if (field == null) {
        return null;
      }
      stored = stored.child(field.name());
    }
    return stored;
  }

  /** The field of a stored owner that stands for one of the schema. */
  private @Nullable Field child(FieldPath owner, FieldPath asked, ReadSchema schema) {
    Integer id = schema.ids().ids().get(asked);
    FieldType type = layout(owner).type();
    List<String> names = schema.ids().names(asked);
    if (id == null) {
      return first(
          names,
          name ->
              schema.given()
                  ? Fields.findOnly(type, name, caseSensitive)
                  : Fields.find(type, name, caseSensitive));
    } else if (!ids.isEmpty()) {
      return withId(owner, id);
    }
    return switch (schema.ids().withoutIds()) {
      case FAIL ->
          throw new NestedParquetException(
              Code.SCHEMA_MISMATCH,
              "the field '%s' is to be found by its id, but the file has no field ids"
                  .formatted(asked));
      case MISSING -> null;
      case BY_NAME -> first(names, name -> Fields.findOnly(type, name, true));
      case BY_POSITION ->
          owner.isRoot() ? column(id) : first(names, name -> Fields.findOnly(type, name, true));
    };
  }

  private @Nullable Field column(int position) {
    List<Field> columns = recordType.fields();
    return position >= 1 && position <= columns.size() ? columns.get(position - 1) : null;
  }

  private static @Nullable Field first(
      List<String> names, Function<String, @Nullable Field> finder) {
    return names.stream().map(finder).filter(Objects::nonNull).findFirst().orElse(null);
  }

  private @Nullable Field withId(FieldPath owner, Integer id) {
    List<Field> matches =
        Fields.of(layout(owner).type()).stream()
            .filter(field -> id.equals(ids.get(owner.child(field.name()))))
            .toList();
    if (matches.size() > 1) {
      throw new NestedParquetException(
          Code.SCHEMA_MISMATCH,
          "the id %d matches both '%s' and '%s'"
              .formatted(id, matches.get(0).name(), matches.get(1).name()));
    }
    return matches.isEmpty() ? null : matches.get(0);
  }
}
