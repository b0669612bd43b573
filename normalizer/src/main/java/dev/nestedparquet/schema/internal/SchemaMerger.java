package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.FieldType.Repeated;
import dev.nestedparquet.schema.FieldType.Struct;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.ScalarType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the schema that holds the records of several files. Fields are matched by name and keep the
 * order in which they first appear; numbers widen.
 */
public final class SchemaMerger {
  private static final ScalarType VOID = ScalarType.of(ScalarType.Kind.VOID);
  private static final FieldType UNTYPED_LIST =
      new Repeated(FieldType.Shape.VALUES, new Struct(List.of(new Field("value", VOID))));

  private final boolean caseSensitive;

  /** Each distinct schema, and the first file that had it. */
  private final Map<Struct, String> seen = new LinkedHashMap<>();

  private Struct merged = new Struct(List.of());

  public SchemaMerger(boolean caseSensitive) {
    this.caseSensitive = caseSensitive;
  }

  /**
   * Fails, naming both files and the field, if no type holds a field of this file and of another.
   */
  public void add(String file, Struct recordType) {
    if (!seen.containsKey(recordType)) {
      merged = mergeFields(FieldPath.ROOT, merged, recordType, file);
      seen.put(recordType, file);
    }
  }

  /** Likewise, with each column that is always null free to take the type of another file's. */
  public void add(String file, FileSchema schema) {
    add(file, (Struct) untype(schema, FieldPath.ROOT, schema.recordType()));
  }

  private static FieldType untype(FileSchema schema, FieldPath path, FieldType type) {
    if (type instanceof ScalarType) {
      FieldLayout stored = schema.find(path);
      return stored != null && stored.isUntyped() ? VOID : type;
    }
    Struct row =
        new Struct(
            Fields.of(type).stream()
                .map(
                    field ->
                        new Field(
                            field.name(), untype(schema, path.child(field.name()), field.type())))
                .toList());
    return type instanceof Repeated list ? new Repeated(list.shape(), row) : row;
  }

  public Struct result() {
    return merged;
  }

  private Struct mergeFields(FieldPath path, Struct known, Struct added, String file) {
    Map<String, Field> fields = new LinkedHashMap<>();
    known.fields().forEach(field -> fields.put(field.name(), field));
    for (Field field : added.fields()) {
      Field same =
          fields.containsKey(field.name())
              ? fields.get(field.name())
              : Fields.find(known, field.name(), caseSensitive);
      Field both =
          same == null
              ? field
              : new Field(
                  same.name(), merge(path.child(same.name()), same.type(), field.type(), file));
      fields.put(both.name(), both);
    }
    return new Struct(List.copyOf(fields.values()));
  }

  private FieldType merge(FieldPath path, FieldType known, FieldType added, String file) {
    if (!fit(known, added)) {
      throw conflict(path, known, added, file);
    }
    if (yieldsTo(added, known)) {
      return known;
    }
    if (yieldsTo(known, added)) {
      return added;
    }
    if (known instanceof Repeated list) {
      return new Repeated(
          list.shape(), mergeFields(path, list.row(), ((Repeated) added).row(), file));
    }
    return known instanceof Struct struct
        ? mergeFields(path, struct, (Struct) added, file)
        : Widening.common((ScalarType) known, (ScalarType) added).orElseThrow();
  }

  /** Whether two types can be merged, leaving aside what they hold. */
  private static boolean fit(FieldType first, FieldType second) {
    if (first instanceof ScalarType one && second instanceof ScalarType other) {
      return Widening.common(one, other).isPresent();
    }
    return yieldsTo(first, second) || yieldsTo(second, first) || Fields.nestAlike(first, second);
  }

  /**
   * Writers that infer types give none to a field, or to the elements, of which they saw no value.
   */
  private static boolean yieldsTo(FieldType untyped, FieldType other) {
    return untyped.equals(VOID) || (untyped.equals(UNTYPED_LIST) && other instanceof Repeated);
  }

  private NestedParquetException conflict(
      FieldPath path, FieldType known, FieldType added, String file) {
    String earlier = Fields.describe(known) + " in earlier files";
    for (Map.Entry<Struct, String> other : seen.entrySet()) {
      FieldType type = typeAt(other.getKey(), path);
      if (!fit(type, added)) {
        earlier = Fields.describe(type) + " in " + other.getValue();
        break;
      }
    }
    return new NestedParquetException(
        Code.SCHEMA_MISMATCH,
        "Cannot merge the schemas: the field '%s' is %s, but %s in %s."
            .formatted(path, earlier, Fields.describe(added), file));
  }

  private FieldType typeAt(Struct recordType, FieldPath path) {
    FieldType type = recordType;
    for (String name : path.names()) {
      Field field = Fields.find(type, name, caseSensitive);
      type = field == null ? VOID : field.type();
    }
    return type;
  }
}
