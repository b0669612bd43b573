package dev.nestedparquet.jointree.internal.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Builds the {@link JoinTree} of a scan, and puts each filter as low in it as gives the same rows.
 *
 * <p>That is the lowest place that has all of the filter's columns, under outer joins too: a chain
 * already holds the null-extended rows, and a product only pairs rows. A filter that can fail goes
 * to the top, so that it never meets a row which the join or another filter drops.
 */
final class JoinTreeBuilder {
  private final Map<Occurrence, Set<Occurrence>> children = new HashMap<>();
  private final Set<Occurrence> unjoined = new HashSet<>();
  private final List<ScanTerm> unplaced = new ArrayList<>();
  private final List<ScanTerm> last = new ArrayList<>();

  static JoinTree build(ScanPlan plan) {
    return new JoinTreeBuilder(plan).tree(Occurrence.ROOT, true);
  }

  private JoinTreeBuilder(ScanPlan plan) {
    for (Occurrence occurrence : plan.occurrences()) {
      List<Occurrence> lineage = occurrence.lineage();
      for (int i = 1; i < lineage.size(); i++) {
        children
            .computeIfAbsent(lineage.get(i - 1), up -> new LinkedHashSet<>())
            .add(lineage.get(i));
      }
    }
    for (ScanColumn column : plan.columns()) {
      if (column instanceof ScanColumn.Value || column instanceof ScanColumn.FieldPresent) {
        unjoined.add(column.occurrence());
      }
    }
    for (ScanTerm filter : Conditions.simplify(plan.filters())) {
      (filter.canFail() ? last : unplaced).add(filter);
    }
    // An ancestor has fewer rows to test, and a row that it drops spares all its descendants.
    unplaced.sort(Comparator.comparingInt(Conditions::level));
  }

  private JoinTree tree(Occurrence top, boolean whole) {
    List<Occurrence> below = List.copyOf(children.getOrDefault(top, Set.of()));
    if (below.isEmpty()) {
      List<Occurrence> ancestors = new ArrayList<>(top.lineage().subList(0, top.level()));
      ancestors.removeIf(ancestor -> !unjoined.remove(ancestor));
      JoinTree bare = new JoinTree.Chain(top, ancestors, List.of());
      return new JoinTree.Chain(top, ancestors, takeFilters(bare, whole));
    }
    JoinTree tree = tree(below.get(0), whole && below.size() == 1);
    for (int i = 1; i < below.size(); i++) {
      JoinTree right = tree(below.get(i), false);
      JoinTree bare = new JoinTree.Product(tree, right, top, List.of());
      tree =
          new JoinTree.Product(tree, right, top, takeFilters(bare, whole && i == below.size() - 1));
    }
    return tree;
  }

  private List<ScanTerm> takeFilters(JoinTree tree, boolean whole) {
    List<ScanTerm> taken = new ArrayList<>(unplaced);
    taken.removeIf(filter -> !filter.columns().stream().allMatch(c -> tree.covers(c.occurrence())));
    unplaced.removeAll(taken);
    if (whole) {
      taken.addAll(last);
    }
    return List.copyOf(taken);
  }
}
