package dev.nestedparquet.nrc.internal.flat;

import java.util.List;

/**
 * A column of a scan.
 *
 * @param path for a value or a struct, its field names from the record down
 */
public record Read(Kind kind, NodeOccurrence occurrence, List<String> path) {
  /** What a scan can tell about a row. */
  public enum Kind {
    VALUE,
    /** Whether a struct is not null. */
    STRUCT_PRESENT,
    /** Whether the list's element is not null. */
    ELEMENT_PRESENT,
    KEY,
    POSITION,
    SPLIT
  }

  public static Read of(Kind kind, NodeOccurrence occurrence) {
    return new Read(kind, occurrence, occurrence.node());
  }

  @Override
  public String toString() {
    String field = String.join(".", path) + (occurrence.copy() == 0 ? "" : "#" + occurrence.copy());
    return switch (kind) {
      case VALUE -> field;
      case STRUCT_PRESENT, ELEMENT_PRESENT -> "present(" + field + ")";
      case KEY -> "key(" + occurrence + ")";
      case POSITION -> "position(" + occurrence + ")";
      case SPLIT -> "split()";
    };
  }
}
