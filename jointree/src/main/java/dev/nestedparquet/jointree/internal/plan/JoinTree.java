package dev.nestedparquet.jointree.internal.plan;

import java.util.List;
import java.util.stream.Stream;

/**
 * How the nodes of a scan are joined. Only nodes that give rows or columns appear: a node joins any
 * of its ancestors directly, and two branches join on the key of their lowest common ancestor.
 */
public sealed interface JoinTree {
  /** The conditions that are tested here, in this order. */
  List<ScanTerm> filters();

  /** The chains, from left to right. */
  List<Chain> chains();

  /** Whether each row of this tree has one row of that occurrence. */
  default boolean covers(Occurrence occurrence) {
    return chains().stream().anyMatch(chain -> occurrence.covers(chain.node()));
  }

  /**
   * A node, joined to some of its ancestors on their surrogate key and its ancestor key.
   *
   * @param ancestors those whose columns are read, from the root down
   */
  record Chain(Occurrence node, List<Occurrence> ancestors, List<ScanTerm> filters)
      implements JoinTree {
    @Override
    public List<Chain> chains() {
      return List.of(this);
    }

    @Override
    public String toString() {
      String text = (node.join() == JoinKind.OUTER ? "outer " : "") + node;
      for (int i = ancestors.size() - 1; i >= 0; i--) {
        text =
            "join(sk = ak%d, %s, %s)".formatted(ancestors.get(i).level(), ancestors.get(i), text);
      }
      return filtered(text, filters);
    }
  }

  /** The product of two branches within each row of their lowest common ancestor. */
  record Product(JoinTree left, JoinTree right, Occurrence common, List<ScanTerm> filters)
      implements JoinTree {
    @Override
    public List<Chain> chains() {
      return Stream.concat(left.chains().stream(), right.chains().stream()).toList();
    }

    @Override
    public String toString() {
      int level = common.level();
      return filtered("join(ak%d = ak%d, %s, %s)".formatted(level, level, left, right), filters);
    }
  }

  private static String filtered(String tree, List<ScanTerm> filters) {
    return filters.isEmpty() ? tree : "filter(" + filters + ", " + tree + ")";
  }
}
