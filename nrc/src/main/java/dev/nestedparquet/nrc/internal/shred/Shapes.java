package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Fallibility;
import dev.nestedparquet.nrc.internal.core.Trees;
import java.util.List;

/** Questions about the shape of core expressions. */
final class Shapes {
  private Shapes() {}

  /** The operands of a chain of {@code &&}, in order. */
  static List<Expr> conjuncts(Expr condition) {
    return condition instanceof Expr.Call call && call.function() == Builtin.AND
        ? call.arguments().stream().flatMap(part -> conjuncts(part).stream()).toList()
        : List.of(condition);
  }

  /** Whether the expression only iterates, filters and computes scalars. */
  static boolean isComprehension(Expr expr) {
    return !isSubquery(expr)
        && !(expr instanceof Expr.Union)
        && Trees.children(expr).stream().allMatch(Shapes::isComprehension);
  }

  /** Whether the expression is a comprehension that joins nothing, and so is cheap to repeat. */
  static boolean isCheap(Expr expr) {
    return isComprehension(expr) && relations(expr) <= 1;
  }

  /** Whether the expression has no subquery and cannot fail, and so may be computed early. */
  static boolean isPlain(Expr expr) {
    return !Fallibility.mayFail(expr) && isComprehension(expr);
  }

  private static boolean isSubquery(Expr expr) {
    return expr instanceof Expr.Aggregate
        || expr instanceof Expr.Get
        || expr instanceof Expr.GroupBy
        || expr instanceof Expr.Sort
        || expr instanceof Expr.Repeat;
  }

  /** How many times the expression names a whole bag, rather than one in a field. */
  private static int relations(Expr expr) {
    if (expr instanceof Expr.Ref || expr instanceof Expr.Input) {
      return expr.type() instanceof Type.Bag ? 1 : 0;
    }
    return Trees.children(expr).stream().mapToInt(Shapes::relations).sum();
  }
}
