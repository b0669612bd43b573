package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.ScalarType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A named column of a relation. */
public sealed interface OutputField extends Serializable {
  String name();

  /** One value, which may be a whole list or map. */
  record Scalar(String name, ScanTerm value) implements OutputField {}

  /** A struct, which is null where {@code present} is false. */
  record Struct(String name, ScanColumn.Presence present, List<OutputField> fields)
      implements OutputField {
    public Struct {
      fields = List.copyOf(fields);
    }
  }

  /** A column of which only the type is known, as something other than the scan computes it. */
  static OutputField ofType(String name, ScalarType type) {
    return new Scalar(name, Constant.ofNull(type));
  }

  /**
   * The field's one value.
   *
   * @throws NestedParquetException if it is a struct
   */
  default ScanTerm scalar() {
    if (this instanceof Scalar scalar) {
      return scalar.value();
    }
    throw new NestedParquetException(
        "The column '" + name() + "' is a struct; name one of its fields.");
  }

  /** The test that this field is null. */
  default ScanTerm isNull() {
    return this instanceof Struct struct
        ? Call.not(Conditions.isPresent(struct.present()))
        : Call.test(Operator.IS_NULL, scalar());
  }

  /** Whether some row may have a null here. Any field of a file may, as in Spark. */
  default boolean nullable() {
    ScanTerm source = this instanceof Struct struct ? struct.present() : scalar();
    if (source instanceof ScanColumn.Key
        || source instanceof ScanColumn.Position
        || source instanceof ScanColumn.RowExists
        || source instanceof ScanColumn.SplitId) {
      return ((ScanColumn) source).occurrence().join() == JoinKind.OUTER;
    }
    return this instanceof Struct || !(source instanceof ScanColumn.Presence);
  }

  /** What a scan must compute for these fields, depth first; a struct's presence comes first. */
  static List<ScanTerm> expressions(List<OutputField> fields) {
    List<ScanTerm> expressions = new ArrayList<>();
    for (OutputField field : fields) {
      if (field instanceof Struct struct) {
        expressions.add(struct.present());
        expressions.addAll(expressions(struct.fields()));
      } else {
        expressions.add(field.scalar());
      }
    }
    return expressions;
  }
}
