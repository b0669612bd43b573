package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Position;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Bounds the chains of operations that each need the one before, through variables and across
 * statements. The compiler and Spark put values in the place of their names, so a chain of shallow
 * statements can become one deep tree.
 */
final class Chains {
  static final int MAX_LENGTH = 400;

  private final Map<Variable, Integer> lengths = new HashMap<>();

  void assign(Position at, Variable variable, Expr value) {
    lengths.put(variable, check(at, value));
  }

  int check(Position at, Expr value) {
    int length = length(value);
    if (length > MAX_LENGTH) {
      throw new Fault(
          at,
          ("this value ends a chain of more than the limit of %d dependent operations; use"
                  + " 'repeat', or store a result and read it in another program")
              .formatted(MAX_LENGTH));
    }
    return length;
  }

  private int length(Expr expr) {
    if (expr instanceof Expr.Ref ref) {
      return lengths.getOrDefault(ref.variable(), 0);
    }
    boolean free =
        Exprs.isPath(expr)
            || expr instanceof Expr.Let
            || expr instanceof Expr.MakeTuple
            || expr instanceof Expr.Singleton;
    int own = free ? 0 : 1;
    List<Expr> children = Trees.children(expr);
    int longest = children.isEmpty() ? 0 : length(children.get(0));
    for (Variable variable : Trees.binders(expr)) {
      lengths.put(variable, longest);
    }
    for (int i = 1; i < children.size(); i++) {
      longest = Math.max(longest, length(children.get(i)));
    }
    return longest + own;
  }
}
