package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.Node;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.Fields;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Builds the two kinds of relation that users ask for: one node, and a flattening. */
public final class Relations {
  public static final String DEFAULT_KEY_PREFIX = "_";

  /** Null for rows without keys. */
  private final @Nullable String keyPrefix;

  private final JoinKind join;
  private final Set<FieldPath> flattened = new HashSet<>();

  private Relations(@Nullable String keyPrefix, JoinKind join) {
    this.keyPrefix = keyPrefix;
    this.join = join;
  }

  /** A node's columns, then its surrogate key, its ancestor keys and its position. */
  public static Relation node(Node node, String keyPrefix) {
    Occurrence occurrence = Occurrence.of(node, JoinKind.INNER);
    List<Occurrence> ancestors = occurrence.lineage().subList(0, node.level());
    Relations builder = new Relations(keyPrefix, JoinKind.INNER);
    return new Relation(List.of(occurrence), builder.row(occurrence, node.fields(), ancestors));
  }

  /** The record, with each list on the way to a given node replaced by its row as a struct. */
  public static Relation flatten(Node root, List<Node> nodes, JoinKind join, String keyPrefix) {
    Relations builder = new Relations(keyPrefix, join);
    List<Occurrence> occurrences = nodes.stream().map(node -> Occurrence.of(node, join)).toList();
    for (Occurrence occurrence : occurrences) {
      occurrence.lineage().forEach(step -> builder.flattened.add(step.node()));
    }
    return new Relation(occurrences, builder.row(Occurrence.ROOT, root.fields(), List.of()));
  }

  /**
   * The relation of one node with further fields: those of its flattening, which has the same rows,
   * but for the keys. A name that both have stays the node's.
   */
  public static Relation withAncestors(Relation node, Node root) {
    Relations builder = new Relations(null, JoinKind.INNER);
    node.occurrences().get(0).lineage().forEach(step -> builder.flattened.add(step.node()));
    List<OutputField> fields = new ArrayList<>(node.fields());
    fields.addAll(builder.row(Occurrence.ROOT, root.fields(), List.of()));
    return new Relation(node.occurrences(), fields);
  }

  /**
   * The lists and maps that a relation leaves out, as values, by the paths that they would have as
   * its columns.
   *
   * @param top the node whose fields are the relation's columns: the root, for a flattening
   */
  public static Map<FieldPath, ScanColumn.ListValue> lists(Relation relation, Node top) {
    Map<FieldPath, Occurrence> joined = new HashMap<>(Map.of(FieldPath.ROOT, Occurrence.ROOT));
    for (Occurrence occurrence : relation.occurrences()) {
      occurrence.lineage().forEach(step -> joined.put(step.node(), step));
    }
    Map<FieldPath, ScanColumn.ListValue> lists = new LinkedHashMap<>();
    for (Node node : top.subtree()) {
      Occurrence owner = joined.get(node.path());
      for (Node child : node.children()) {
        if (owner != null && !joined.containsKey(child.path())) {
          List<String> names = child.path().names();
          FieldPath column = new FieldPath(names.subList(top.path().names().size(), names.size()));
          lists.put(column, new ScanColumn.ListValue(owner, child.path(), typeOf(column, top)));
        }
      }
    }
    return lists;
  }

  private static FieldType.Repeated typeOf(FieldPath list, Node top) {
    FieldType type = new FieldType.Struct(top.fields());
    for (String name : list.names()) {
      type = Objects.requireNonNull(Fields.find(type, name, true)).type();
    }
    return (FieldType.Repeated) type;
  }

  private List<OutputField> row(
      Occurrence occurrence, List<Field> fields, List<Occurrence> keyedAncestors) {
    List<OutputField> row = fields(occurrence, occurrence.node(), fields);
    addKey(row, "sk", new ScanColumn.Key(occurrence), occurrence);
    for (Occurrence ancestor : keyedAncestors) {
      addKey(row, "ak" + ancestor.level(), new ScanColumn.Key(ancestor), occurrence);
    }
    if (occurrence.parent() != null) {
      addKey(row, "pos", new ScanColumn.Position(occurrence), occurrence);
    }
    return row;
  }

  private List<OutputField> fields(Occurrence occurrence, FieldPath prefix, List<Field> fields) {
    List<OutputField> output = new ArrayList<>();
    for (Field field : fields) {
      FieldPath path = prefix.child(field.name());
      if (field.type() instanceof ScalarType type) {
        output.add(
            new OutputField.Scalar(field.name(), new ScanColumn.Value(occurrence, path, type)));
      } else if (field.type() instanceof FieldType.Struct struct) {
        List<OutputField> inner = fields(occurrence, path, struct.fields());
        if (!inner.isEmpty()) {
          ScanColumn.Presence present = new ScanColumn.FieldPresent(occurrence, path);
          output.add(new OutputField.Struct(field.name(), present, inner));
        }
      } else if (field.type() instanceof FieldType.Repeated list && flattened.contains(path)) {
        Occurrence child = occurrence.child(path, join, 0);
        List<OutputField> row = row(child, list.row().fields(), List.of());
        output.add(new OutputField.Struct(field.name(), new ScanColumn.RowExists(child), row));
      }
    }
    return output;
  }

  private void addKey(List<OutputField> row, String suffix, ScanColumn key, Occurrence owner) {
    if (keyPrefix == null) {
      return;
    }
    String name = keyPrefix + suffix;
    for (OutputField field : row) {
      // Spark matches names in any case by default.
      if (field.name().equalsIgnoreCase(name)) {
        throw new NestedParquetException(
            ("The key column '%s' clashes with the field '%s' of node %s."
                    + " Set the option keyPrefix to something other than '%s'.")
                .formatted(name, field.name(), owner, keyPrefix));
      }
    }
    row.add(new OutputField.Scalar(name, key));
  }
}
