package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Which bags of a result have a relation of their own.
 *
 * @param nested the paths of the inner bags that stay arrays in their parents, with all below them
 */
public record Shredding(Type.Bag type, Set<List<String>> nested) {
  public Shredding {
    nested = Set.copyOf(nested);
  }

  /** A relation for every bag. */
  public static Shredding whole(Type.Bag type) {
    return new Shredding(type, Set.of());
  }

  /** The bags that have a relation, by path and depth first. The top bag has the empty path. */
  public Map<List<String>, Type.Bag> relations() {
    Map<List<String>, Type.Bag> relations = new LinkedHashMap<>();
    addRelation(List.of(), type, relations);
    return relations;
  }

  private void addRelation(List<String> path, Type.Bag bag, Map<List<String>, Type.Bag> relations) {
    if (!nested.contains(path)) {
      relations.put(path, bag);
      forEachBag(path, row(bag), (below, inner) -> addRelation(below, inner, relations));
    }
  }

  /** Whether the relation at this path holds a bag as an array. */
  public boolean hasArrays(List<String> path) {
    List<List<String>> bags = new ArrayList<>();
    forEachBag(path, rowAt(path), (below, inner) -> bags.add(below));
    return bags.stream().anyMatch(nested::contains);
  }

  /** Visits the bags that are not inside another one. */
  private static void forEachBag(
      List<String> path, Type type, BiConsumer<List<String>, Type.Bag> visit) {
    if (type instanceof Type.Bag bag) {
      visit.accept(path, bag);
    } else if (type instanceof Type.Tuple tuple) {
      tuple
          .fields()
          .forEach(field -> forEachBag(Inputs.child(path, field.name()), field.type(), visit));
    }
  }

  /**
   * The columns of the relation at this path, if {@link Compiler#shred} could have given those that
   * were found in its files. Files tell the types of the labels, but not which arrays are ordered.
   */
  public Optional<Type.Tuple> columns(List<String> path, Type.Tuple found) {
    Type.Bag bag = Objects.requireNonNull(relations().get(path));
    int extra = bag.ordered() ? 1 : 0;
    if (!path.isEmpty()) {
      extra += bag.element() instanceof Type.Tuple ? 2 : 1;
    }
    List<Type.Field> all = found.fields();
    if (all.size() < extra) {
      return Optional.empty();
    }
    List<Type.Field> first = all.subList(0, extra);
    return column(path, new Type.Tuple(all.subList(extra, all.size())), row(bag))
        .map(rest -> new Type.Tuple(FlatPlans.concat(first, ((Type.Tuple) rest).fields())));
  }

  private Optional<Type> column(List<String> path, Type found, Type expected) {
    if (expected instanceof Type.Bag && !nested.contains(path)) {
      return Optional.of(found);
    }
    if (!(found instanceof Type.Tuple left
        && expected instanceof Type.Tuple right
        && left.names().equals(right.names()))) {
      return Optional.of(expected)
          .filter(type -> FlatPlans.unordered(type).equals(FlatPlans.unordered(found)));
    }
    List<Type.Field> fields = new ArrayList<>();
    for (Type.Field field : right.fields()) {
      Type stored = left.fields().get(fields.size()).type();
      Optional<Type> column = column(Inputs.child(path, field.name()), stored, field.type());
      if (column.isEmpty()) {
        return Optional.empty();
      }
      fields.add(Type.field(field.name(), column.get()));
    }
    return Optional.of(new Type.Tuple(fields));
  }

  private Type.Tuple rowAt(List<String> path) {
    return row(Objects.requireNonNull(relations().get(path)));
  }

  private static Type.Tuple row(Type.Bag bag) {
    return bag.element() instanceof Type.Tuple tuple
        ? tuple
        : Type.tuple(Type.field(Compiler.VALUE, bag.element()));
  }
}
