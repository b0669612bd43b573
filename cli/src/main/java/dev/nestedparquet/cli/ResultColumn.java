package dev.nestedparquet.cli;

import dev.nestedparquet.schema.FieldPath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A column of a result. A row, like a struct, is a map from names to values, in column order.
 *
 * @param fields those of a struct; empty for any other type
 */
record ResultColumn(String name, List<ResultColumn> fields) {
  /** The columns for an engine's fields, under distinct names. */
  static <F> List<ResultColumn> of(
      List<F> fields, Function<F, String> name, Function<F, List<ResultColumn>> inner) {
    List<String> names = distinct(fields.stream().map(name).toList());
    return IntStream.range(0, fields.size())
        .mapToObj(index -> new ResultColumn(names.get(index), inner.apply(fields.get(index))))
        .toList();
  }

  /** Makes names distinct: a second {@code text} becomes {@code text_1}. */
  static List<String> distinct(List<String> names) {
    Set<String> taken = new HashSet<>(names);
    Set<String> seen = new HashSet<>();
    List<String> distinct = new ArrayList<>();
    for (String name : names) {
      String free = name;
      if (!seen.add(name)) {
        for (int suffix = 1; !taken.add(free); suffix++) {
          free = name + "_" + suffix;
        }
      }
      distinct.add(free);
    }
    return distinct;
  }

  /** The paths of the columns, with each struct replaced by its fields, by their headings. */
  static Map<String, FieldPath> leaves(List<ResultColumn> columns) {
    List<FieldPath> paths = new ArrayList<>();
    addLeaves(FieldPath.ROOT, columns, paths);
    List<String> headings =
        distinct(paths.stream().map(path -> String.join(".", path.names())).toList());
    Map<String, FieldPath> leaves = new LinkedHashMap<>();
    for (int index = 0; index < paths.size(); index++) {
      leaves.put(headings.get(index), paths.get(index));
    }
    return leaves;
  }

  /** The value at this path; null if a struct on the way is. */
  static @Nullable Object valueAt(FieldPath path, Map<String, ?> row) {
    Object value = row;
    for (String name : path.names()) {
      value = value instanceof Map<?, ?> struct ? struct.get(name) : null;
    }
    return value;
  }

  private static void addLeaves(
      FieldPath prefix, List<ResultColumn> columns, List<FieldPath> paths) {
    for (ResultColumn column : columns) {
      if (column.fields.isEmpty()) {
        paths.add(prefix.child(column.name));
      } else {
        addLeaves(prefix.child(column.name), column.fields, paths);
      }
    }
  }
}
