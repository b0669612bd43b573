package dev.nestedparquet.schema;

import dev.nestedparquet.schema.FieldType.Repeated;
import dev.nestedparquet.schema.FieldType.Struct;
import dev.nestedparquet.schema.internal.spelling.Suggestions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The root of a schema, or one of its lists or maps: a flat relation with a row per element. */
public final class Node {
  private final FieldPath path;
  private final @Nullable Node parent;
  private final int level;
  private final Struct row;
  private final List<Node> children = new ArrayList<>();

  private Node(FieldPath path, @Nullable Node parent, Struct row) {
    this.path = path;
    this.parent = parent;
    this.level = parent == null ? 0 : parent.level + 1;
    this.row = row;
    addChildren(path, row);
  }

  /** The root of the node tree of records of this type. */
  public static Node root(Struct record) {
    return new Node(FieldPath.ROOT, null, record);
  }

  public FieldPath path() {
    return path;
  }

  /** 0 for the root; otherwise one more than the parent's. */
  public int level() {
    return level;
  }

  public Optional<Node> parent() {
    return Optional.ofNullable(parent);
  }

  public List<Node> children() {
    return Collections.unmodifiableList(children);
  }

  /** All fields of a row, its lists and maps included. */
  public List<Field> fields() {
    return row.fields();
  }

  /** The fields without lists and maps, and without the structs that held nothing else. */
  public List<Field> columns() {
    return columns(row);
  }

  /** This node and all below it, each before its children. */
  public List<Node> subtree() {
    List<Node> nodes = new ArrayList<>(List.of(this));
    children.forEach(child -> nodes.addAll(child.subtree()));
    return nodes;
  }

  /**
   * The node with this path, at or below this one.
   *
   * @throws NestedParquetException if there is none; it names the nearest
   */
  public Node find(FieldPath wanted) {
    List<Node> nodes = subtree();
    for (Node node : nodes) {
      if (node.path.equals(wanted)) {
        return node;
      }
    }
    List<String> known =
        nodes.stream().filter(node -> node.level > 0).map(node -> node.path.toString()).toList();
    throw new NestedParquetException(Suggestions.unknown("node", wanted.toString(), known));
  }

  /** Like {@link #find}, for the paths in some texts, each of which may hold several. */
  public List<Node> findAll(String... paths) {
    return Arrays.stream(paths)
        .flatMap(text -> FieldPath.parseAll(text).stream())
        .map(this::find)
        .toList();
  }

  @Override
  public String toString() {
    return path.isRoot() ? "<root>" : path.toString();
  }

  private void addChildren(FieldPath prefix, Struct struct) {
    for (Field field : struct.fields()) {
      if (field.type() instanceof Struct inner) {
        addChildren(prefix.child(field.name()), inner);
      } else if (field.type() instanceof Repeated list) {
        children.add(new Node(prefix.child(field.name()), this, list.row()));
      }
    }
  }

  private static List<Field> columns(Struct struct) {
    List<Field> columns = new ArrayList<>();
    for (Field field : struct.fields()) {
      if (field.type() instanceof ScalarType) {
        columns.add(field);
      } else if (field.type() instanceof Struct inner) {
        List<Field> kept = columns(inner);
        if (!kept.isEmpty()) {
          columns.add(new Field(field.name(), new Struct(kept)));
        }
      }
    }
    return List.copyOf(columns);
  }
}
