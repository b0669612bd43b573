package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Splits an aggregate into a partial one and a final one, with other operators between them. */
final class TwoPhases {
  private static final Set<Reduction.Kind> KINDS =
      Set.of(Reduction.Kind.COUNT, Reduction.Kind.SUM, Reduction.Kind.MIN, Reduction.Kind.MAX);

  private TwoPhases() {}

  /** Whether partial results can be combined. Decimals cannot: each sum widens their type. */
  static boolean supports(Plan.Aggregate aggregate) {
    return aggregate.reductions().entrySet().stream()
        .allMatch(
            entry ->
                KINDS.contains(entry.getValue().kind())
                    && !(entry.getKey().type() instanceof Type.Decimal));
  }

  /** Aggregates {@code rows} by {@code keys}, applies {@code between}, and combines the parts. */
  static Plan split(
      Plan.Aggregate aggregate, Plan rows, List<Column> keys, UnaryOperator<Plan> between) {
    Map<Column, Reduction> partial = new LinkedHashMap<>();
    Map<Column, Reduction> total = new LinkedHashMap<>();
    aggregate
        .reductions()
        .forEach(
            (column, reduction) -> {
              Column part = column.copy();
              partial.put(part, reduction);
              boolean count = reduction.kind() == Reduction.Kind.COUNT;
              total.put(column, Reduction.of(count ? Reduction.Kind.SUM : reduction.kind(), part));
            });
    Plan reduced = between.apply(new Plan.Aggregate(rows, keys, List.of(), partial));
    return new Plan.Aggregate(reduced, aggregate.keys(), aggregate.carried(), total);
  }
}
