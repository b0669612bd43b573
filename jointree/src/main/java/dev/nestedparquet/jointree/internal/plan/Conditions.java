package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.schema.FieldPath;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Rewrites of the conditions that a row must all meet. */
public final class Conditions {
  private Conditions() {}

  /** The test that a presence column is true; a constant where an inner join settles it. */
  public static ScanTerm isPresent(ScanColumn.Presence presence) {
    boolean settled =
        presence instanceof ScanColumn.RowExists && presence.occurrence().join() == JoinKind.INNER;
    return settled ? Constant.TRUE : presence;
  }

  /** The level of the deepest node that a condition reads. */
  public static int level(ScanTerm condition) {
    return condition.columns().stream().mapToInt(c -> c.occurrence().level()).max().orElse(0);
  }

  /**
   * The same conditions without those that others imply, and with those on the same columns made
   * one, so that a column is decoded once for all its tests.
   */
  public static List<ScanTerm> simplify(List<ScanTerm> conditions) {
    List<ScanTerm> conjuncts =
        conditions.stream().flatMap(condition -> Call.conjuncts(condition).stream()).toList();
    Set<ScanTerm> implied = new HashSet<>(Set.of(Constant.TRUE));

    for (ScanTerm conjunct : conjuncts) {
      // A comparison that can fail keeps its null tests, which spare it some rows.
      if (conjunct instanceof Call call && call.operator().isComparison() && !call.canFail()) {
        call.arguments().forEach(argument -> addNotNull(argument, implied));
      }
    }
    Map<Object, ScanTerm> merged = new LinkedHashMap<>();
    for (ScanTerm conjunct : conjuncts) {
      if (!implied.contains(conjunct)) {
        Object group = conjunct.canFail() ? conjunct : conjunct.columns();
        merged.merge(group, conjunct, (earlier, later) -> Call.test(Operator.AND, earlier, later));
      }
    }
    return List.copyOf(merged.values());
  }

  /** A value that is not null has a row, and lies in structs that are not null. */
  private static void addNotNull(ScanTerm operand, Set<ScanTerm> implied) {
    implied.add(Call.test(Operator.NOT, Call.test(Operator.IS_NULL, operand)));
    if (operand instanceof ScanColumn.Value value) {
      List<String> names = value.path().names();
      for (int end = value.occurrence().node().names().size() + 1; end < names.size(); end++) {
        implied.add(
            new ScanColumn.FieldPresent(value.occurrence(), new FieldPath(names.subList(0, end))));
      }
      value.occurrence().lineage().forEach(up -> implied.add(new ScanColumn.RowExists(up)));
    }
  }
}
