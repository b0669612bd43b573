package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.FieldPath;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * How fields are found in a file other than by their own names.
 *
 * @param ids the fields that are found by their id, whatever they are called there
 * @param storedNames what the files may call a field, where no id finds it
 * @param withoutIds how a field with an id is found in a file that has no ids at all
 * @param needsLeaves whether a file lacks a struct or a list of which it has no wanted scalar
 */
public record FieldIds(
    Map<FieldPath, Integer> ids,
    Map<FieldPath, List<String>> storedNames,
    WithoutIds withoutIds,
    boolean needsLeaves)
    implements Serializable {
  public static final FieldIds NONE = new FieldIds(Map.of(), Map.of(), WithoutIds.MISSING);

  /** The ways to read a file without ids. */
  public enum WithoutIds {
    /** It is an error. */
    FAIL,
    /** The file lacks the field. */
    MISSING,
    /** By one of the field's stored names, spelled alike. */
    BY_NAME,
    /** The file's columns have the ids 1, 2 and so on, and their fields are found by name. */
    BY_POSITION
  }

  public FieldIds(
      Map<FieldPath, Integer> ids,
      Map<FieldPath, List<String>> storedNames,
      WithoutIds withoutIds) {
    this(ids, storedNames, withoutIds, false);
  }

  public FieldIds needingLeaves() {
    return new FieldIds(ids, storedNames, withoutIds, true);
  }

  boolean isEmpty() {
    return ids.isEmpty() && storedNames.isEmpty();
  }

  List<String> names(FieldPath path) {
    return storedNames.getOrDefault(path, List.of(path.names().get(path.names().size() - 1)));
  }
}
