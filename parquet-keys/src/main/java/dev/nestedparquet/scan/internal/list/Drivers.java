package dev.nestedparquet.scan.internal.list;

import dev.nestedparquet.schema.internal.FieldLayout;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Chooses the columns whose levels are decoded to build a list, so that they are few and, where
 * that can be, have their values read anyway.
 */
final class Drivers {
  private final Function<FieldLayout, Leaf> cheapest;
  private final List<Leaf> wanted = new ArrayList<>();
  private final List<Leaf> chosen = new ArrayList<>();

  Drivers(Function<FieldLayout, Leaf> cheapest) {
    this.cheapest = cheapest;
  }

  /** One of the columns that are read of a node: the deepest, as it serves the most structs. */
  Leaf forValues(List<Leaf> columns) {
    wanted.addAll(columns);
    Leaf deepest =
        columns.stream()
            .max(Comparator.comparingInt(leaf -> leaf.path().names().size()))
            .orElseThrow();
    chosen.add(deepest);
    return deepest;
  }

  /** A column below a list or struct. Ask for all that lies within the field first. */
  Leaf forField(FieldLayout field) {
    Leaf leaf =
        shallowest(chosen, field)
            .or(() -> shallowest(wanted, field))
            .orElseGet(() -> cheapest.apply(field));
    chosen.add(leaf);
    return leaf;
  }

  private static Optional<Leaf> shallowest(List<Leaf> leaves, FieldLayout field) {
    // The columns of one field have consecutive indexes.
    int first = field.leaves().get(0).index();
    return leaves.stream()
        .filter(leaf -> leaf.index() >= first && leaf.index() < first + field.leaves().size())
        .min(Comparator.comparingInt(Leaf::maxRepetition));
  }
}
