package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.internal.spelling.Suggestions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table over nested files. The occurrences alone fix its rows; its fields never do.
 *
 * @param occurrences the nodes that are joined, with or without their ancestors
 * @param fields columns of those occurrences and of their ancestors
 */
public record Relation(List<Occurrence> occurrences, List<OutputField> fields)
    implements Serializable {
  public Relation {
    occurrences = List.copyOf(occurrences);
    fields = List.copyOf(fields);
  }

  /** The field at a path of output names; null if there is none. */
  public @Nullable OutputField find(List<String> names) {
    OutputField found = null;
    List<OutputField> scope = fields;
    for (String name : names) {
      found = scope.stream().filter(field -> field.name().equals(name)).findFirst().orElse(null);
      scope = found instanceof OutputField.Struct struct ? struct.fields() : List.of();
    }
    return found;
  }

  /**
   * The field at a path that a user gave.
   *
   * @throws NestedParquetException if there is none; it names the nearest
   */
  public OutputField require(FieldPath path) {
    return require(path, List.of());
  }

  /** Like {@link #require(FieldPath)}, where the user could also have named some other paths. */
  public OutputField require(FieldPath path, Collection<FieldPath> others) {
    OutputField found = find(path.names());
    if (found == null) {
      List<String> known = new ArrayList<>();
      addPaths(FieldPath.ROOT, fields, known);
      others.forEach(other -> known.add(other.toString()));
      throw new NestedParquetException(Suggestions.unknown("column", path.toString(), known));
    }
    return found;
  }

  private static void addPaths(FieldPath prefix, List<OutputField> fields, List<String> paths) {
    for (OutputField field : fields) {
      FieldPath path = prefix.child(field.name());
      paths.add(path.toString());
      if (field instanceof OutputField.Struct struct) {
        addPaths(path, struct.fields(), paths);
      }
    }
  }
}
