package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.NestedParquetException.Code;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;

/** A footer's list of schema elements as the tree that it stands for. */
record SchemaTree(SchemaElement element, List<SchemaTree> children) {
  /** Groups within groups. A standard list takes two, and a third if its elements are structs. */
  static final int MAX_DEPTH = 400;

  static SchemaTree of(List<SchemaElement> elements) {
    Iterator<SchemaElement> remaining = elements.iterator();
    SchemaTree root = read(remaining, 0);
    if (remaining.hasNext()) {
      throw new FileFault(Code.CORRUPT_FILE, "the schema has fields that belong to no group");
    }
    return root;
  }

  private static SchemaTree read(Iterator<SchemaElement> remaining, int depth) {
    if (depth > MAX_DEPTH) {
      throw new FileFault(
          Code.LIMIT_EXCEEDED,
          "the schema nests more than " + MAX_DEPTH + " groups, which is the limit");
    }
    if (!remaining.hasNext()) {
      throw new FileFault(Code.CORRUPT_FILE, "the schema ends inside a group");
    }
    SchemaElement element = remaining.next();
    List<SchemaTree> children = new ArrayList<>();
    for (int i = 0; i < element.getNum_children(); i++) {
      SchemaTree child = read(remaining, depth + 1);
      // A group without columns stores nothing, not even whether it is null.
      if (child.isPrimitive() || !child.children.isEmpty()) {
        children.add(child);
      }
    }
    return new SchemaTree(element, children);
  }

  String name() {
    return element.getName();
  }

  boolean isPrimitive() {
    return element.isSetType() && element.getNum_children() == 0;
  }

  boolean isRepeated() {
    return element.getRepetition_type() == FieldRepetitionType.REPEATED;
  }

  boolean isOptional() {
    return element.getRepetition_type() == FieldRepetitionType.OPTIONAL;
  }

  /** Whether this is annotated as a list, and has the one repeated field that a list needs. */
  boolean isList() {
    boolean annotated =
        element.getConverted_type() == ConvertedType.LIST
            || (element.isSetLogicalType() && element.getLogicalType().isSetLIST());
    return annotated && wrapsRepeatedField();
  }

  /** Whether this is annotated as a map, in the old or the new way, and is built like one. */
  boolean isMap() {
    boolean annotated =
        element.getConverted_type() == ConvertedType.MAP
            || element.getConverted_type() == ConvertedType.MAP_KEY_VALUE
            || (element.isSetLogicalType() && element.getLogicalType().isSetMAP());
    return annotated
        && wrapsRepeatedField()
        && !onlyChild().isPrimitive()
        && onlyChild().children.size() <= 2;
  }

  boolean isVariant() {
    return !isPrimitive() && element.isSetLogicalType() && element.getLogicalType().isSetVARIANT();
  }

  SchemaTree onlyChild() {
    return children.get(0);
  }

  private boolean wrapsRepeatedField() {
    return children.size() == 1 && onlyChild().isRepeated();
  }
}
