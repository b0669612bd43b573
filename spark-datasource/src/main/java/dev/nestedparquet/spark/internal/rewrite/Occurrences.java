package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.schema.FieldPath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The uses of nodes in one scan. Two uses of a list under one row get different copy numbers. */
final class Occurrences {
  private final List<Occurrence> joined = new ArrayList<>();
  private final Set<Occurrence> counted = new HashSet<>();

  List<Occurrence> joined() {
    return joined.isEmpty() ? List.of(Occurrence.ROOT) : List.copyOf(joined);
  }

  /** A new use of a list, whose rows the scan joins. */
  Occurrence join(Occurrence parent, FieldPath node, JoinKind kind) {
    Occurrence occurrence = parent.child(node, kind, unusedCopy(parent, node));
    joined.add(occurrence);
    return occurrence;
  }

  /**
   * Lends a use of a list for counting its elements. It is free again afterwards, so that equal
   * counts are one column.
   */
  <T> T count(Occurrence parent, FieldPath node, Function<Occurrence, T> counter) {
    Occurrence occurrence = parent.child(node, JoinKind.INNER, unusedCopy(parent, node));
    counted.add(occurrence);
    T result = counter.apply(occurrence);
    counted.remove(occurrence);
    return result;
  }

  /** Whether a list at or below this place has an element, in every row that the scan gives. */
  boolean provesElements(Place place) {
    return joined.stream()
        .anyMatch(
            use ->
                use.join() == JoinKind.INNER
                    && place.occurrence().equals(use.parent())
                    && use.node().startsWith(place.path()));
  }

  private int unusedCopy(Occurrence parent, FieldPath node) {
    return unusedCopy(Stream.concat(joined.stream(), counted.stream()), parent, node);
  }

  static int unusedCopy(Stream<Occurrence> taken, Occurrence parent, FieldPath node) {
    return taken
        .filter(use -> parent.equals(use.parent()) && use.node().equals(node))
        .mapToInt(use -> use.copy() + 1)
        .max()
        .orElse(0);
  }
}
