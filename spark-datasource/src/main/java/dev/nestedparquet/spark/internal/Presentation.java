package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.Variants;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Shows a relation's fields in the types that a schema declared for them.
 *
 * @param declared see {@link DeclaredSchema}
 */
public record Presentation(Map<FieldPath, StructField> declared) {
  public StructType schema(List<OutputField> fields) {
    return declared.isEmpty()
        ? SparkTypes.of(fields)
        : new StructType(fields.stream().map(this::field).toArray(StructField[]::new));
  }

  /** The fields of a pruned schema. A variant has the two parts that Spark's vectors expect. */
  public static List<OutputField> prune(List<OutputField> fields, StructType required) {
    Map<String, OutputField> byName = new HashMap<>();
    fields.forEach(field -> byName.put(field.name(), field));
    List<OutputField> kept = new ArrayList<>();
    for (StructField wanted : required.fields()) {
      OutputField field = Objects.requireNonNull(byName.get(wanted.name()), wanted.name());
      if (field instanceof OutputField.Struct struct) {
        List<OutputField> inner =
            SparkVariants.isVariant(wanted.dataType())
                ? variantParts(struct)
                : prune(struct.fields(), (StructType) wanted.dataType());
        field = new OutputField.Struct(struct.name(), struct.present(), inner);
      }
      kept.add(field);
    }
    return kept;
  }

  private static List<OutputField> variantParts(OutputField.Struct variant) {
    ScanColumn.FieldPresent whole = (ScanColumn.FieldPresent) variant.present();
    return Variants.TYPE.fields().stream()
        .<OutputField>map(
            part ->
                new OutputField.Scalar(
                    part.name(),
                    new ScanColumn.Value(
                        whole.occurrence(),
                        whole.path().child(part.name()),
                        (ScalarType) part.type())))
        .toList();
  }

  private StructField field(OutputField field) {
    StructField known = declaration(field);
    DataType type;
    if (known != null && DeclaredSchema.isForeign(known.dataType())) {
      type = known.dataType();
    } else {
      type =
          field instanceof OutputField.Struct struct
              ? schema(struct.fields())
              : SparkTypes.of(field.scalar().type());
    }
    return new StructField(
        field.name(), type, field.nullable(), known == null ? Metadata.empty() : known.metadata());
  }

  private @Nullable StructField declaration(OutputField field) {
    if (field instanceof OutputField.Struct struct) {
      return struct.present() instanceof ScanColumn.FieldPresent present
          ? declared.get(present.path())
          : null;
    }
    return field.scalar() instanceof ScanColumn.Value value ? declared.get(value.path()) : null;
  }
}
