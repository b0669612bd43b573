package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.FieldType.Repeated;
import dev.nestedparquet.schema.FieldType.Shape;
import dev.nestedparquet.schema.FieldType.Struct;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.ScalarType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies the format's LIST and MAP rules, with all their backward-compatible forms. */
final class Normalizer {
  private static final String KEY = "key";
  private static final String VALUE = "value";

  private TypeOptions options;
  private final List<Leaf> leaves = new ArrayList<>();
  private final Map<FieldPath, FieldLayout> layouts = new HashMap<>();
  private final Set<FieldPath> variants = new HashSet<>();
  private final Map<FieldPath, Integer> ids = new HashMap<>();

  private boolean hasNamesakes;

  /**
   * The highest levels that the fields passed so far allow.
   *
   * @param singular see {@link Leaf#singularLevels}
   */
  private record Levels(int repetition, int definition, List<Integer> singular) {
    Levels enter(SchemaTree field) {
      return new Levels(
          repetition + (field.isRepeated() ? 1 : 0),
          definition + (field.isRepeated() || field.isOptional() ? 1 : 0),
          singular);
    }

    /** Enters a repeated field as if it were optional. */
    Levels enterSingular() {
      List<Integer> levels = new ArrayList<>(singular);
      levels.add(repetition + singular.size() + 1);
      return new Levels(repetition, definition + 1, List.copyOf(levels));
    }
  }

  Normalizer(TypeOptions options) {
    this.options = options;
  }

  FileSchema normalize(SchemaTree message) {
    Levels top = new Levels(0, 0, List.of());
    Struct record = struct(message, FieldPath.ROOT, top);
    register(FieldPath.ROOT, record, top, top, top, 0);
    return new FileSchema(
        record, List.copyOf(leaves), layouts, variants, ids, hasNamesakes, options.caseSensitive());
  }

  private Field field(SchemaTree tree, String name, FieldPath parent, Levels outside) {
    FieldPath path = parent.child(name);
    Levels inside = outside.enter(tree);
    if (tree.element().isSetField_id()) {
      ids.put(path, tree.element().getField_id());
    }
    // A repeated field outside a LIST or MAP is a list of its own type, and is never null.
    FieldType type =
        tree.isRepeated() ? list(tree, path, outside, inside, inside) : type(tree, path, inside);
    return new Field(name, type);
  }

  /** The type of one occurrence of {@code tree}, whose own repetition is already in the levels. */
  private FieldType type(SchemaTree tree, FieldPath path, Levels levels) {
    if (tree.isList()) {
      SchemaTree repeated = tree.onlyChild();
      Levels row = levels.enter(repeated);
      if (wrapsSingularField(repeated, tree.name(), path)) {
        return list(repeated.onlyChild(), path, levels, row, row.enterSingular());
      }
      return isElement(repeated, tree.name())
          ? list(repeated, path, levels, row, row)
          : list(repeated.onlyChild(), path, levels, row, row.enter(repeated.onlyChild()));
    }
    if (tree.isMap()) {
      return map(tree.onlyChild(), path, levels);
    }
    if (tree.isVariant()) {
      return variant(tree, path, levels);
    }
    int firstLeaf = leaves.size();
    FieldType type = tree.isPrimitive() ? leaf(tree, path, levels) : struct(tree, path, levels);
    return register(path, type, levels, levels, levels, firstLeaf);
  }

  /** The format fixes the types of the shredded parts, so no option chooses them. */
  private FieldType variant(SchemaTree tree, FieldPath path, Levels levels) {
    TypeOptions outside = options;
    options = TypeOptions.DEFAULT.with(outside.calendars());
    int firstLeaf = leaves.size();
    Struct parts = struct(tree, path, levels);
    FieldPath duplicate = Fields.duplicate(parts, path);
    if (duplicate != null) {
      throw new FileFault(Code.CORRUPT_FILE, "a variant has two fields named '" + duplicate + "'");
    }
    register(path, parts, levels, levels, levels, firstLeaf);
    options = outside;
    variants.add(path);
    return Variants.TYPE;
  }

  /** Whether a list has two levels, so that its repeated field is the element and no wrapper. */
  private static boolean isElement(SchemaTree repeated, String listName) {
    return repeated.children().size() != 1
        || repeated.onlyChild().isRepeated()
        || isNamedAsElement(repeated, listName);
  }

  private static boolean isNamedAsElement(SchemaTree repeated, String listName) {
    return repeated.name().equals("array") || repeated.name().equals(listName + "_tuple");
  }

  /**
   * Decides the one layout on which the format and Spark disagree: a list's repeated group whose
   * only field is repeated too. By the format, the group is the element and holds an inner list.
   * For Spark, the field is the element, and occurs once. We follow the format unless the schema
   * that is read has no such inner list.
   */
  private boolean wrapsSingularField(SchemaTree repeated, String listName, FieldPath path) {
    if (repeated.children().size() != 1
        || !repeated.onlyChild().isRepeated()
        || isNamedAsElement(repeated, listName)
        || !(expected(path) instanceof Repeated list)) {
      return false;
    }
    SchemaTree field = repeated.onlyChild();
    boolean annotated = repeated.isList() || repeated.isMap();
    if (list.shape() == Shape.VALUES) {
      return !annotated || !(expected(path.child(VALUE)) instanceof Repeated);
    }
    return !field.isPrimitive()
        && (annotated || !(expected(path.child(field.name())) instanceof Repeated));
  }

  /** The type of a field in the schema that is read; null if that lacks it, or is not yet known. */
  private @Nullable FieldType expected(FieldPath path) {
    FieldType type = options.expected().recordType();
    for (String name : path.names()) {
      Field field = Fields.find(type, name, options.caseSensitive());
      if (field == null) {
        return null;
      }
      type = field.type();
    }
    return type;
  }

  private FieldType list(
      SchemaTree element, FieldPath path, Levels list, Levels row, Levels present) {
    int firstLeaf = leaves.size();
    Repeated type;
    if (element.isPrimitive() || element.isList() || element.isMap() || element.isVariant()) {
      Field value = new Field(VALUE, type(element, path.child(VALUE), present));
      type = new Repeated(Shape.VALUES, new Struct(List.of(value)));
    } else {
      type = new Repeated(Shape.STRUCTS, struct(element, path, present));
    }
    return register(path, type, list, row, present, firstLeaf);
  }

  /** The key and the value are told by their order, as writers have named them in many ways. */
  private FieldType map(SchemaTree entry, FieldPath path, Levels map) {
    int firstLeaf = leaves.size();
    Levels row = map.enter(entry);
    List<Field> fields = new ArrayList<>();
    for (SchemaTree child : entry.children()) {
      String name = fields.isEmpty() ? KEY : VALUE;
      // Spark takes a repeated key or value for a single one, as it does a list's element.
      FieldType wanted = child.isRepeated() ? expected(path.child(name)) : null;
      fields.add(
          wanted == null || wanted instanceof Repeated
              ? field(child, name, path, row)
              : new Field(name, type(child, path.child(name), row.enterSingular())));
    }
    Repeated type = new Repeated(Shape.MAP, new Struct(fields));
    return register(path, type, map, row, row, firstLeaf);
  }

  private Struct struct(SchemaTree group, FieldPath path, Levels levels) {
    List<Field> fields = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (SchemaTree child : group.children()) {
      hasNamesakes |= !names.add(Fields.fold(child.name()));
      fields.add(field(child, child.name(), path, levels));
    }
    return new Struct(fields);
  }

  private ScalarType leaf(SchemaTree tree, FieldPath path, Levels levels) {
    LeafType type = LeafType.of(tree.element(), options);
    leaves.add(
        new Leaf(
            leaves.size(),
            path,
            tree.element().getType(),
            tree.element().getType_length(),
            type.type(),
            type.storage(),
            levels.repetition,
            levels.definition,
            options.calendars().rebase(tree.element().getType(), type.type(), type.storage()),
            levels.singular));
    return type.type();
  }

  private FieldType register(
      FieldPath path, FieldType type, Levels field, Levels row, Levels element, int firstLeaf) {
    List<Leaf> below = List.copyOf(leaves.subList(firstLeaf, leaves.size()));
    FieldLayout layout =
        new FieldLayout(
            type, field.repetition, field.definition, row.definition, element.definition, below);
    // Fields of one name overwrite each other here, but no name resolves to any of them.
    layouts.put(path, layout);
    return type;
  }
}
