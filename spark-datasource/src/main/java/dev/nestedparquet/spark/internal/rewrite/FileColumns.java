package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Conditions;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;

/** The terms that read whole fields of the files. */
final class FileColumns {
  private FileColumns() {}

  /** A field of an occurrence's row. */
  static ScanTerm field(Occurrence row, FieldPath path, FieldType type) {
    if (type instanceof FieldType.Struct struct) {
      return struct(new ScanColumn.FieldPresent(row, path), row, path, struct);
    }
    return type instanceof FieldType.Repeated list
        ? new ScanColumn.ListValue(row, path, list)
        : new ScanColumn.Value(row, path, (ScalarType) type);
  }

  /** The element of a list that a use of its node stands at; for a map, the entry. */
  static ScanTerm element(Occurrence use, FieldType.Repeated list) {
    return switch (list.shape()) {
      case STRUCTS -> struct(new ScanColumn.ElementPresent(use), use, use.node(), list.row());
      case MAP ->
          struct(Conditions.isPresent(new ScanColumn.RowExists(use)), use, use.node(), list.row());
      case VALUES -> field(use, use.node().child("value"), ListTypes.element(list));
    };
  }

  private static ScanTerm struct(
      ScanTerm present, Occurrence row, FieldPath path, FieldType.Struct type) {
    return Call.struct(
        present,
        type.fields().stream()
            .map(field -> field(row, path.child(field.name()), field.type()))
            .toList());
  }
}
