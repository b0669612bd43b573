package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.core.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Moves a condition out of each {@code for} or {@code let} whose variables it does not read, and
 * ahead of conditions with subqueries, which then run for fewer rows. Only a condition that cannot
 * fail and has no subquery moves, since it may now be computed for more rows.
 */
final class RaiseConditions {
  private RaiseConditions() {}

  static Expr apply(Expr expr) {
    if (isFilter(expr)) {
      List<Expr> conditions = new ArrayList<>();
      Expr body = addConditions(expr, conditions);
      conditions.sort(Comparator.comparing(condition -> !Shapes.isPlain(condition)));
      return filtered(conditions, body);
    }
    if (!(expr instanceof Expr.For || expr instanceof Expr.Let)) {
      return expr;
    }
    List<Expr> children = Trees.children(expr);
    List<Variable> binders = Trees.binders(expr);
    List<Expr> inner = new ArrayList<>();
    Expr body = addConditions(children.get(1), inner);
    List<Expr> outer =
        inner.stream()
            .filter(c -> Shapes.isPlain(c) && Collections.disjoint(Trees.freeVariables(c), binders))
            .toList();
    inner.removeAll(outer);
    return filtered(
        outer, Trees.rebuild(expr, List.of(children.get(0), filtered(inner, body)), binders));
  }

  private static boolean isFilter(Expr expr) {
    return expr instanceof Expr.If choice && choice.otherwise() instanceof Expr.Empty;
  }

  /** Collects the conditions that guard a bag, and gives the bag. */
  private static Expr addConditions(Expr expr, List<Expr> conditions) {
    Expr body = expr;
    while (isFilter(body)) {
      conditions.addAll(Shapes.conjuncts(((Expr.If) body).condition()));
      body = ((Expr.If) body).then();
    }
    return body;
  }

  private static Expr filtered(List<Expr> conditions, Expr bag) {
    return conditions.stream()
        .reduce((left, right) -> Exprs.test(Builtin.AND, left, right))
        .map(condition -> Exprs.when(condition, bag))
        .orElse(bag);
  }
}
