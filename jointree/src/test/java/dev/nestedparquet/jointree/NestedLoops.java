package dev.nestedparquet.jointree;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.Node;
import dev.nestedparquet.schema.internal.ListTypes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The rows of a scan, worked out from the records with nested loops. */
final class NestedLoops {
  /** One element of a list, or one record; its ordinal counts the node's rows in file order. */
  record Item(Object value, int position, int ordinal, Map<FieldPath, List<Item>> children) {}

  private final List<Item> records = new ArrayList<>();
  private final Map<FieldPath, Integer> counts = new HashMap<>();

  NestedLoops(Node root, List<Map<String, Object>> values) {
    values.forEach(value -> records.add(item(root, value, 0)));
  }

  int rowsOf(Node node) {
    return counts.getOrDefault(node.path(), 0);
  }

  private Item item(Node node, Object value, int position) {
    Item item =
        new Item(value, position, counts.merge(node.path(), 1, Integer::sum) - 1, new HashMap<>());
    for (Node child : node.children()) {
      List<?> list = (List<?>) descend(value, node.path(), child.path());
      List<Item> items = new ArrayList<>();
      for (int i = 0; list != null && i < list.size(); i++) {
        items.add(item(child, list.get(i), i));
      }
      item.children.put(child.path(), items);
    }
    return item;
  }

  /** Each joined row as the item of each occurrence; one that an outer join lacks is left out. */
  List<Map<Occurrence, Item>> join(List<Occurrence> occurrences) {
    List<Map<Occurrence, Item>> rows =
        records.stream().map(record -> Map.of(Occurrence.ROOT, record)).toList();
    for (Occurrence step :
        occurrences.stream().flatMap(o -> o.lineage().stream().skip(1)).distinct().toList()) {
      List<Map<Occurrence, Item>> longer = new ArrayList<>();
      for (Map<Occurrence, Item> row : rows) {
        Item parent = row.get(step.parent());
        List<Item> items = parent == null ? List.of() : parent.children.get(step.node());
        for (Item item : items) {
          longer.add(with(row, step, item));
        }
        if (items.isEmpty() && step.join() == JoinKind.OUTER) {
          longer.add(row);
        }
      }
      rows = longer;
    }
    return rows;
  }

  private static Map<Occurrence, Item> with(Map<Occurrence, Item> row, Occurrence step, Item item) {
    Map<Occurrence, Item> longer = new HashMap<>(row);
    longer.put(step, item);
    return longer;
  }

  /** The value of an expression; {@code keys} has the key of each row of each node. */
  static Object evaluate(
      ScanTerm expression, Map<Occurrence, Item> row, Map<FieldPath, List<Object>> keys) {
    if (expression instanceof Constant literal) {
      return Scans.value(literal.repeat(1), 0);
    }
    if (expression instanceof Call call) {
      return apply(
          call.operator(),
          call.arguments().stream().map(argument -> evaluate(argument, row, keys)).toList());
    }
    ScanColumn column = (ScanColumn) expression;
    FieldPath node = column.occurrence().node();
    Item item = row.get(column.occurrence());
    if (column instanceof ScanColumn.Count count) {
      List<Item> elements = item == null ? List.of() : item.children.get(count.elements().node());
      return elements.stream()
          .filter(
              element ->
                  Boolean.TRUE.equals(
                      evaluate(count.condition(), with(row, count.elements(), element), keys)))
          .count();
    } else if (item == null) {
      return column instanceof ScanColumn.Presence ? false : null;
    } else if (column instanceof ScanColumn.Value value) {
      return descend(item.value, node, value.path());
    } else if (column instanceof ScanColumn.ListValue list) {
      return readAs(list.fieldType(), descend(item.value, node, list.path()));
    } else if (column instanceof ScanColumn.FieldPresent field) {
      return descend(item.value, node, field.path()) != null;
    } else if (column instanceof ScanColumn.Key) {
      return keys.get(node).get(item.ordinal);
    } else if (column instanceof ScanColumn.Position) {
      return item.position;
    }
    return column instanceof ScanColumn.RowExists || item.value != null;
  }

  /** A written value with only the fields of a type, and lists of elements in place of rows. */
  static Object readAs(FieldType type, Object value) {
    if (value == null || ListTypes.isVoid(type)) {
      return null;
    }
    if (type instanceof FieldType.Struct struct) {
      Map<String, Object> fields = new LinkedHashMap<>();
      for (Field field : struct.fields()) {
        fields.put(field.name(), readAs(field.type(), ((Map<?, ?>) value).get(field.name())));
      }
      return fields;
    }
    if (type instanceof FieldType.Repeated list) {
      boolean wrapped = list.shape() == FieldType.Shape.VALUES;
      return ((List<?>) value)
          .stream()
              .map(row -> wrapped && row != null ? ((Map<?, ?>) row).get("value") : row)
              .map(element -> readAs(ListTypes.element(list), element))
              .toList();
    }
    return value;
  }

  private static Object apply(Operator operator, List<Object> values) {
    boolean anyNull = values.stream().anyMatch(Objects::isNull);
    if (operator == Operator.IS_NULL) {
      return anyNull;
    }
    if ((operator == Operator.AND && values.contains(false))
        || (operator == Operator.OR && values.contains(true))) {
      return operator == Operator.OR;
    }
    if (anyNull) {
      return null;
    }
    Object first = values.get(0);
    return switch (operator) {
      case AND, OR -> operator == Operator.AND;
      case NOT -> !(Boolean) first;
      case EQUAL, IN -> values.stream().skip(1).anyMatch(other -> compare(first, other) == 0);
      case NOT_EQUAL -> compare(first, values.get(1)) != 0;
      case LESS -> compare(first, values.get(1)) < 0;
      case LESS_OR_EQUAL -> compare(first, values.get(1)) <= 0;
      case GREATER -> compare(first, values.get(1)) > 0;
      case GREATER_OR_EQUAL -> compare(first, values.get(1)) >= 0;
      case STARTS_WITH -> ((String) first).startsWith((String) values.get(1));
      default -> throw new IllegalArgumentException(operator.name());
    };
  }

  @SuppressWarnings("unchecked")
  private static int compare(Object a, Object b) {
    return a instanceof Double || a instanceof Float
        ? Double.compare(((Number) a).doubleValue() + 0.0, ((Number) b).doubleValue() + 0.0)
        : ((Comparable<Object>) a).compareTo(b);
  }

  private static Object descend(Object row, FieldPath node, FieldPath field) {
    Object value = row;
    for (String name : field.names().subList(node.names().size(), field.names().size())) {
      value = value == null ? null : ((Map<?, ?>) value).get(name);
    }
    return value;
  }
}
