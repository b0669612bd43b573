package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.scan.internal.list.FieldSource;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.FieldLayout;
import dev.nestedparquet.schema.internal.Leaf;
import dev.nestedparquet.schema.internal.ListTypes;
import java.util.ArrayList;
import java.util.List;

/** Finds the fields of a list that is read as a value in one file, by the rules for any column. */
final class ListBinding {
  private static final FieldSource ABSENT = new FieldSource.Absent();

  private final FileBinding file;
  private final List<ScanColumn.Value> values = new ArrayList<>();
  private final FieldSource source;

  ListBinding(FileBinding file, ScanColumn.ListValue column) {
    this.file = file;
    source = list(column.occurrence(), column.path(), column.fieldType());
  }

  FieldSource source() {
    return source;
  }

  /** The wanted leaves of the list, as the columns that a scan of its elements would read. */
  List<ScanColumn.Value> values() {
    return values;
  }

  private FieldSource list(Occurrence owner, FieldPath path, FieldType.Repeated type) {
    Occurrence rows = owner.child(path, JoinKind.INNER, 0);
    FieldLayout layout = file.node(rows);
    if (layout == null) {
      return ABSENT;
    }
    FieldSource.OfStruct row = struct(rows, path, type.row(), layout, layout.elementAt());
    return new FieldSource.OfList(
        layout, type.shape() == FieldType.Shape.VALUES ? row.fields().get(0) : row);
  }

  private FieldSource.OfStruct struct(
      Occurrence owner, FieldPath path, FieldType.Struct type, FieldLayout layout, int presentAt) {
    List<FieldSource> fields = new ArrayList<>();
    for (Field field : type.fields()) {
      fields.add(field(owner, path.child(field.name()), field.type(), layout, presentAt));
    }
    return new FieldSource.OfStruct(layout, presentAt, fields);
  }

  private FieldSource field(
      Occurrence owner, FieldPath path, FieldType type, FieldLayout around, int aroundAt) {
    if (type instanceof ScalarType scalar) {
      return ListTypes.isVoid(type) ? ABSENT : value(new ScanColumn.Value(owner, path, scalar));
    }
    if (type instanceof FieldType.Repeated list) {
      return list(owner, path, list);
    }
    FieldLayout layout = file.field(owner, path);
    if (layout == null || layout.isUntyped()) {
      return ABSENT;
    }
    // A required struct is null just where the one around it is, so any column of that one tells.
    FieldLayout telling = layout.presentAt() == aroundAt ? around : layout;
    return struct(owner, path, (FieldType.Struct) type, telling, layout.presentAt());
  }

  private FieldSource value(ScanColumn.Value value) {
    FieldPath variant = file.shreddedVariant(value);
    if (variant != null) {
      return new FieldSource.OfVariant(variant);
    }
    Constant fallback = file.fallback(value);
    if (fallback != null) {
      return new FieldSource.OfDefault(fallback.repeat(1));
    }
    values.add(value);
    Leaf leaf = file.leaf(value);
    return leaf == null ? ABSENT : new FieldSource.OfColumn(leaf);
  }
}
