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
        && (!(expr instanceof Expr.MakeList) || isArray(expr))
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

  /** Whether a bag is made within its row, as an array. */
  static boolean isArray(Expr bag) {
    if (bag instanceof Expr.Let let) {
      return isArray(let.body());
    }
    return isCall(bag) || (bag instanceof Expr.MakeList && !bag.elementType().holdsBag());
  }

  private static boolean isCall(Expr expr) {
    return expr instanceof Expr.Call || expr instanceof Expr.EngineCall;
  }

  /** Whether this is a call for which the rows of a bag may have to be collected in an array. */
  private static boolean collectsArgument(Expr expr) {
    return isCall(expr)
        && !(expr instanceof Expr.Call call && call.function() == Builtin.IS_NULL)
        && Trees.children(expr).stream().anyMatch(x -> x.type().holdsBag() && !isArray(x));
  }

  private static boolean isSubquery(Expr expr) {
    return expr instanceof Expr.Aggregate
        || expr instanceof Expr.Get
        || (expr instanceof Expr.Element element && !isArray(element.list()))
        || collectsArgument(expr)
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
