package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.Objects;

/** What a scan can tell about the row of an occurrence. Paths are whole, from the record down. */
public sealed interface ScanColumn extends ScanTerm {
  Occurrence occurrence();

  @Override
  default FieldType fieldType() {
    return type();
  }

  @Override
  default boolean nullable() {
    if (this instanceof Key || this instanceof Position) {
      return occurrence().join() == JoinKind.OUTER;
    }
    return this instanceof Value || this instanceof ListValue;
  }

  @Override
  default boolean canFail() {
    return false;
  }

  /** A field of the row, or of a struct in it; null where the row is missing. */
  record Value(Occurrence occurrence, FieldPath path, ScalarType type) implements ScanColumn {
    @Override
    public String toString() {
      return path + (occurrence.copy() == 0 ? "" : "#" + occurrence.copy());
    }
  }

  /**
   * A list or map of the row, to any depth; null where the row is missing.
   *
   * @param fieldType in which a field that is void is not read
   */
  record ListValue(Occurrence occurrence, FieldPath path, FieldType.Repeated fieldType)
      implements ScanColumn {
    @Override
    public String toString() {
      return path + (occurrence.copy() == 0 ? "" : "#" + occurrence.copy());
    }
  }

  /** The record's index in its file. */
  record RecordIndex() implements ScanColumn {
    @Override
    public Occurrence occurrence() {
      return Occurrence.ROOT;
    }

    @Override
    public ScalarType type() {
      return ScalarType.BIGINT;
    }

    @Override
    public String toString() {
      return "recordIndex()";
    }
  }

  /** The row's surrogate key; null where the row is missing. */
  record Key(Occurrence occurrence) implements ScanColumn {
    @Override
    public ScalarType type() {
      return ScalarType.BIGINT;
    }

    @Override
    public String toString() {
      return "key(" + occurrence + ")";
    }
  }

  /** The row's index in its list; null where the row is missing. */
  record Position(Occurrence occurrence) implements ScanColumn {
    @Override
    public ScalarType type() {
      return ScalarType.INT;
    }

    @Override
    public String toString() {
      return "position(" + occurrence + ")";
    }
  }

  /** The number of the split that holds the row. Asking for it makes splits of whole records. */
  record SplitId() implements ScanColumn {
    @Override
    public Occurrence occurrence() {
      return Occurrence.ROOT;
    }

    @Override
    public ScalarType type() {
      return ScalarType.INT;
    }

    @Override
    public String toString() {
      return "split()";
    }
  }

  /**
   * How many elements of one of the row's lists meet a condition; 0 where the list or the row is
   * missing. It is how a scan gives a list's size, and a semi-join with it.
   *
   * @param elements an inner use of the list that is not among those that the scan joins
   * @param condition on the columns of the element and of its ancestors; it must not be able to
   *     fail
   */
  record Count(Occurrence elements, ScanTerm condition) implements ScanColumn {
    @Override
    public Occurrence occurrence() {
      return Objects.requireNonNull(elements.parent());
    }

    @Override
    public ScalarType type() {
      return ScalarType.BIGINT;
    }

    @Override
    public String toString() {
      return "count("
          + elements
          + (condition.equals(Constant.TRUE) ? "" : " where " + condition)
          + ")";
    }
  }

  /** A column that is true or false, and never null. */
  sealed interface Presence extends ScanColumn {
    @Override
    default ScalarType type() {
      return ScalarType.BOOLEAN;
    }
  }

  /** Whether the file has a column of the root at all. */
  record Stored(FieldPath path) implements Presence {
    @Override
    public Occurrence occurrence() {
      return Occurrence.ROOT;
    }

    @Override
    public String toString() {
      return "stored(" + path + ")";
    }
  }

  /** Whether there is a row: false only where an outer join met a null or empty list. */
  record RowExists(Occurrence occurrence) implements Presence {
    @Override
    public String toString() {
      return "exists(" + occurrence + ")";
    }
  }

  /** Whether there is a row, and its list element is not null. */
  record ElementPresent(Occurrence occurrence) implements Presence {
    @Override
    public String toString() {
      return "elementPresent(" + occurrence + ")";
    }
  }

  /** Whether a struct, list or map of the row is not null. */
  record FieldPresent(Occurrence occurrence, FieldPath path) implements Presence {
    @Override
    public String toString() {
      return "present(" + path + ")";
    }
  }
}
