package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType.Struct;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * The one schema that all files of a set are read as.
 *
 * @param variants the structs that are variants, whose value is put together where a file has
 *     shredded it
 * @param source what errors call the schema, such as "the given schema" or the name of a file
 * @param given whether the user gave it, as opposed to its being taken from the files
 */
public record ReadSchema(
    Struct recordType, Set<FieldPath> variants, FieldIds ids, String source, boolean given)
    implements Serializable {
  /** Stands in until a footer has told the schema. */
  public static final ReadSchema UNKNOWN =
      new ReadSchema(new Struct(List.of()), Set.of(), FieldIds.NONE, "the schema that is read");

  /** Fails if two fields have one path, since a path is all that a scan knows a field by. */
  public ReadSchema {
    FieldPath duplicate = Fields.duplicate(recordType, FieldPath.ROOT);
    if (duplicate != null) {
      throw new NestedParquetException(
          given ? Code.INVALID_REQUEST : Code.UNSUPPORTED,
          "There are two fields named '%s' in %s. Give a schema without them."
              .formatted(duplicate, source));
    }
  }

  /** One that was taken from the files. */
  public ReadSchema(Struct recordType, Set<FieldPath> variants, FieldIds ids, String source) {
    this(recordType, variants, ids, source, false);
  }
}
