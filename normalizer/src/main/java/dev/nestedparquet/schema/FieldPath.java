package dev.nestedparquet.schema;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The names that lead from a record to a field, without Parquet's wrapper groups. As text they are
 * joined by dots; a name that needs it stands in backticks, with its own backticks doubled.
 */
public record FieldPath(List<String> names) implements Serializable {
  /** The path of the record itself, and so of the root node. */
  public static final FieldPath ROOT = new FieldPath(List.of());

  private static final Pattern PLAIN_NAME = Pattern.compile("[\\p{L}\\p{N}_]+");

  public FieldPath {
    names = List.copyOf(names);
  }

  public static FieldPath of(String... names) {
    return new FieldPath(List.of(names));
  }

  /** Reads one path. Blank text is the root. */
  public static FieldPath parse(String text) {
    List<FieldPath> paths = parseAll(text);
    if (paths.size() > 1) {
      throw new NestedParquetException(
          "Expected one path, found %d in '%s'. Put a name with a comma in backticks."
              .formatted(paths.size(), text));
    }
    return paths.isEmpty() ? ROOT : paths.get(0);
  }

  /** Reads comma-separated paths. Blank text holds none. */
  public static List<FieldPath> parseAll(String text) {
    return new PathParser(text).paths();
  }

  public FieldPath child(String name) {
    List<String> longer = new ArrayList<>(names);
    longer.add(name);
    return new FieldPath(longer);
  }

  /** Whether this is {@code prefix}, or lies below it. */
  public boolean startsWith(FieldPath prefix) {
    int length = prefix.names.size();
    return length <= names.size() && names.subList(0, length).equals(prefix.names);
  }

  public boolean isRoot() {
    return names.isEmpty();
  }

  @Override
  public String toString() {
    return names.stream().map(FieldPath::quote).collect(Collectors.joining("."));
  }

  private static String quote(String name) {
    return PLAIN_NAME.matcher(name).matches() ? name : "`" + name.replace("`", "``") + "`";
  }
}
