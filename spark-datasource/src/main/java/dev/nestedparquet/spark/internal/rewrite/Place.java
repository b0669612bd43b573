package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Where in the files a value of the query lies: a scalar, a struct, a list or a map.
 *
 * @param occurrence the row that holds it
 */
record Place(Occurrence occurrence, FieldPath path, DataType type, Role role) {
  enum Role {
    FIELD,
    /** The struct that is the row itself, in a list of structs. */
    ELEMENT,
    MAP_KEY
  }

  static Place column(String name, DataType type) {
    return new Place(Occurrence.ROOT, FieldPath.of(name), type, Role.FIELD);
  }

  Place field(StructField field) {
    return new Place(occurrence, path.child(field.name()), field.dataType(), Role.FIELD);
  }

  /** What one row of this list holds: the element, or a map's key and value. */
  List<Place> contents(Occurrence row) {
    FieldPath value = path.child("value");
    if (type instanceof MapType map) {
      return List.of(
          new Place(row, path.child("key"), map.keyType(), Role.MAP_KEY),
          new Place(row, value, map.valueType(), Role.FIELD));
    }
    DataType element = ((ArrayType) type).elementType();
    return List.of(
        element instanceof StructType
            ? new Place(row, path, element, Role.ELEMENT)
            : new Place(row, value, element, Role.FIELD));
  }

  boolean nullable() {
    return role != Role.MAP_KEY || occurrence.join() == JoinKind.OUTER;
  }

  /** Whether the struct, list or map here is not null. */
  ScanColumn.Presence presence() {
    return role == Role.ELEMENT
        ? new ScanColumn.ElementPresent(occurrence)
        : new ScanColumn.FieldPresent(occurrence, path);
  }

  /**
   * The whole value as a column of the scan.
   *
   * @throws Declined if the scan has no such column
   */
  OutputField read(String name) {
    if (type instanceof StructType struct && !struct.isEmpty()) {
      return new OutputField.Struct(
          name,
          presence(),
          Arrays.stream(struct.fields()).map(field -> field(field).read(field.name())).toList());
    }
    if (Catalyst.holdsList(type)) {
      throw new Declined(path + " is used as a whole value");
    }
    ScalarType scalar =
        SparkTypes.toScalar(type)
            .orElseThrow(() -> new Declined(path + " has the type " + type.catalogString()));
    return new OutputField.Scalar(name, new ScanColumn.Value(occurrence, path, scalar));
  }
}
