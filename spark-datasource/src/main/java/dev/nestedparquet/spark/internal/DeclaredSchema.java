package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.scan.internal.file.Footer;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType.Repeated;
import dev.nestedparquet.schema.FieldType.Shape;
import dev.nestedparquet.schema.FieldType.Struct;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.FieldIds;
import dev.nestedparquet.schema.internal.Fields;
import dev.nestedparquet.schema.internal.ReadSchema;
import dev.nestedparquet.schema.internal.SchemaMerger;
import dev.nestedparquet.schema.internal.Variants;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.execution.datasources.parquet.ParquetUtils;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * A record type, and what only Spark knows about its fields. The scan reads an interval as its
 * number, a collated string as its bytes and a variant as its two parts; Spark is told their types.
 *
 * @param declared the fields whose Spark type or metadata says more than the record type
 * @param ids those in the metadata of fields
 * @param source what errors call the schema
 * @param given whether the user gave it, as opposed to its being taken from the files
 */
record DeclaredSchema(
    Struct recordType,
    Map<FieldPath, StructField> declared,
    Map<FieldPath, Integer> ids,
    String source,
    boolean given) {

  /** A schema that the user gave. Fails for a type that Parquet cannot hold. */
  static DeclaredSchema of(StructType schema, String source) {
    return of(schema, source, true);
  }

  private static DeclaredSchema of(StructType schema, String source, boolean given) {
    Map<FieldPath, StructField> declared = new HashMap<>();
    Map<FieldPath, Integer> ids = new HashMap<>();
    return new DeclaredSchema(
        struct(schema, FieldPath.ROOT, declared, ids), declared, ids, source, given);
  }

  /** The schema of the first readable file. */
  static DeclaredSchema ofFirst(PinnedFiles files) {
    DataFile first = files.firstReadable();
    Footer footer = files.footer(first);
    return writtenBySpark(footer, first.location())
        .orElseGet(
            () ->
                new DeclaredSchema(
                    footer.schema().recordType(),
                    variantsOf(footer),
                    Map.of(),
                    first.location(),
                    false));
  }

  static DeclaredSchema merged(PinnedFiles files) {
    SchemaMerger merger = new SchemaMerger(files.types().caseSensitive());
    Map<FieldPath, StructField> declared = new HashMap<>();
    Map<FieldPath, String> declarers = new HashMap<>();
    Map<FieldPath, Integer> ids = new HashMap<>();
    Set<String> parsed = new HashSet<>();
    files.firstReadable();
    files.forEachFooter(
        (file, footer) -> {
          if (parsed.contains(footer.sparkSchema())) {
            return;
          }
          Optional<DeclaredSchema> sparks = writtenBySpark(footer, file.location());
          if (sparks.isPresent()) {
            parsed.add(footer.sparkSchema());
            sparks.get().ids.forEach(ids::putIfAbsent);
            merger.add(file.location(), sparks.get().recordType);
          } else {
            merger.add(file.location(), footer.schema());
          }
          sparks
              .map(DeclaredSchema::declared)
              .orElseGet(() -> variantsOf(footer))
              .forEach(
                  (path, field) -> {
                    declarers.putIfAbsent(path, file.location());
                    DataType known = declared.computeIfAbsent(path, unused -> field).dataType();
                    if (!known.equals(field.dataType())
                        && (isForeign(known) || isForeign(field.dataType()))) {
                      throw new NestedParquetException(
                          Code.SCHEMA_MISMATCH,
                          "Cannot merge the schemas: the field '%s' is %s in %s, but %s in %s."
                              .formatted(
                                  path,
                                  known.simpleString(),
                                  declarers.get(path),
                                  field.dataType().simpleString(),
                                  file.location()));
                    }
                  });
        });
    return new DeclaredSchema(merger.result(), declared, ids, "the merged schema", false);
  }

  DeclaredSchema withPartitions(StructType columns, boolean caseSensitive) {
    DeclaredSchema partitions = of(columns, source);
    Map<FieldPath, StructField> all = new HashMap<>(declared);
    columns.foreach(column -> all.remove(FieldPath.of(column.name())));
    all.putAll(partitions.declared);
    return new DeclaredSchema(
        Fields.overlay(recordType, partitions.recordType.fields(), caseSensitive),
        all,
        ids,
        source,
        given);
  }

  ReadSchema readSchema(FieldIds matching) {
    Set<FieldPath> variants = new HashSet<>(declared.keySet());
    variants.removeIf(
        path -> !SparkVariants.isVariant(Objects.requireNonNull(declared.get(path)).dataType()));
    return new ReadSchema(recordType, variants, matching, source, given);
  }

  /** Whether the scan lacks a type, and so must not compare or add its values. */
  static boolean isForeign(DataType type) {
    return SparkTypes.toScalar(type).isEmpty();
  }

  /** Nothing if the schema is not JSON, as before Spark 1.2. The Parquet schema then serves. */
  private static Optional<DeclaredSchema> writtenBySpark(Footer footer, String file) {
    try {
      return Optional.ofNullable(footer.sparkSchema())
          .map(json -> of((StructType) DataType.fromJson(json), file, false));
    } catch (Exception unusable) {
      return Optional.empty();
    }
  }

  private static Map<FieldPath, StructField> variantsOf(Footer footer) {
    Map<FieldPath, StructField> variants = new HashMap<>();
    SparkVariants.type()
        .map(type -> DataTypes.createStructField("variant", type, true))
        .ifPresent(field -> footer.schema().variants().forEach(path -> variants.put(path, field)));
    return variants;
  }

  private static Struct struct(
      StructType struct,
      FieldPath path,
      Map<FieldPath, StructField> declared,
      Map<FieldPath, Integer> ids) {
    return new Struct(
        Arrays.stream(struct.fields()).map(field -> field(field, path, declared, ids)).toList());
  }

  private static Field field(
      StructField field,
      FieldPath parent,
      Map<FieldPath, StructField> declared,
      Map<FieldPath, Integer> ids) {
    FieldPath path = parent.child(field.name());
    if (ParquetUtils.hasFieldId(field)) {
      ids.put(path, ParquetUtils.getFieldId(field));
    }
    DataType type = SparkTypes.underlying(field.dataType());
    if (type instanceof StructType struct) {
      return new Field(field.name(), struct(struct, path, declared, ids));
    }
    if (type instanceof MapType map) {
      StructType row = new StructType().add("key", map.keyType()).add("value", map.valueType());
      return new Field(field.name(), new Repeated(Shape.MAP, struct(row, path, declared, ids)));
    }
    if (type instanceof ArrayType array) {
      return new Field(
          field.name(),
          SparkTypes.underlying(array.elementType()) instanceof StructType row
              ? new Repeated(Shape.STRUCTS, struct(row, path, declared, ids))
              : new Repeated(
                  Shape.VALUES,
                  struct(new StructType().add("value", array.elementType()), path, declared, ids)));
    }
    if (isForeign(type) || !field.metadata().equals(Metadata.empty())) {
      declared.put(path, new StructField(field.name(), type, true, field.metadata()));
    }
    return new Field(
        field.name(), SparkVariants.isVariant(type) ? Variants.TYPE : scalar(type, path));
  }

  /** The type that the scan reads a value of Spark's as. */
  private static ScalarType scalar(DataType type, FieldPath path) {
    return SparkTypes.storedScalar(type)
        .orElseThrow(
            () ->
                new NestedParquetException(
                    Code.UNSUPPORTED,
                    "The field '%s' has the type %s, which is not supported."
                        .formatted(path, type.simpleString())));
  }
}
