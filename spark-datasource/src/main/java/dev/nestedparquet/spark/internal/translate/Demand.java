package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.Lookup;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Which leaves of a value are looked at. A demand on a list is one on its elements, and a map
 * counts as a list of structs with a key and a value. Lengths, and what is null, are always given.
 *
 * @param fields by index, the demands on a struct's fields, unless it is needed whole
 */
public record Demand(boolean whole, Map<Integer, Demand> fields) {
  public static final Demand WHOLE = new Demand(true, Map.of());

  /** No leaf at all, as for {@code size} or {@code IS NULL}. */
  public static final Demand SHAPE = new Demand(false, Map.of());

  /** The demand on a struct of which only one field is looked at, as this says. */
  Demand inField(int index) {
    return new Demand(false, Map.of(index, this));
  }

  /** The demand on one field. */
  Demand field(int index) {
    return whole ? WHOLE : fields.getOrDefault(index, SHAPE);
  }

  Demand and(Demand other) {
    if (whole || other.whole) {
      return WHOLE;
    }
    Map<Integer, Demand> both = new HashMap<>(fields);
    other.fields.forEach((index, demand) -> both.merge(index, demand, Demand::and));
    return new Demand(false, Map.copyOf(both));
  }

  /** A column of the files, with nulls in place of the fields that are not looked at. */
  ScanTerm prune(ScanTerm column) {
    if (whole) {
      return column;
    } else if (column instanceof ScanColumn.ListValue list) {
      return new ScanColumn.ListValue(
          list.occurrence(), list.path(), (FieldType.Repeated) prune(list.fieldType()));
    } else if (column instanceof Lookup lookup
        && lookup.fieldType() instanceof FieldType.Struct row) {
      // The table holds each field whole, so only whole fields are left out.
      Map<Integer, Demand> wanted = new HashMap<>();
      fields.keySet().forEach(index -> wanted.put(index, WHOLE));
      return new Lookup(lookup.table(), lookup.arguments(), new Demand(false, wanted).prune(row));
    } else if (!(column instanceof Call struct && struct.operator() == Operator.STRUCT)) {
      return column;
    }
    List<ScanTerm> kept = new ArrayList<>();
    for (ScanTerm field : ((Call) column).arguments().subList(1, column.arguments().size())) {
      Demand demand = fields.get(kept.size());
      // Spark copies a field that it takes to be never null without looking.
      kept.add(
          demand != null
              ? demand.prune(field)
              : isRequired(field) ? field : Constant.ofNull(ListTypes.VOID));
    }
    return Call.struct(column.arguments().get(0), kept);
  }

  private static boolean isRequired(ScanTerm field) {
    return !field.nullable()
        || (field instanceof Call struct
            && struct.operator() == Operator.STRUCT
            && struct.argument(0) instanceof ScanColumn.RowExists);
  }

  /** The type of a list, or of a part of one, with void for the leaves that are not looked at. */
  FieldType prune(FieldType type) {
    if (whole) {
      return type;
    } else if (type instanceof FieldType.Repeated list) {
      if (list.shape() == FieldType.Shape.VALUES) {
        return ListTypes.listOf(prune(ListTypes.element(list)));
      }
      // A key is never null, so it is always read.
      Demand row = list.shape() == FieldType.Shape.MAP ? and(WHOLE.inField(0)) : this;
      return new FieldType.Repeated(list.shape(), (FieldType.Struct) row.prune(list.row()));
    } else if (type instanceof FieldType.Struct struct) {
      List<Field> kept = new ArrayList<>();
      for (Field field : struct.fields()) {
        Demand demand = fields.get(kept.size());
        kept.add(
            new Field(field.name(), demand == null ? ListTypes.VOID : demand.prune(field.type())));
      }
      return new FieldType.Struct(kept);
    }
    return ListTypes.VOID;
  }
}
