package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.Map;
import java.util.Optional;

/**
 * Lowers constants on their own, for an engine that types a call by the values of its arguments.
 */
public final class ConstantTerms {
  private ConstantTerms() {}

  /** The expression as a term without columns, if it needs no data, no variable and no plan. */
  public static Optional<RowTerm> of(Expr expr) {
    if (!isClosed(expr)) {
      return Optional.empty();
    }
    ExprLowering lowering = new ExprLowering(Map.of(), Route.SHREDDED);
    Frame frame = Frame.top();
    Value value = lowering.value(expr, Map.of(), frame, RowTerms.TRUE);
    return Optional.of(Nesting.nest(lowering, value, frame))
        .filter(term -> RowTerms.columns(term).isEmpty());
  }

  private static boolean isClosed(Expr expr) {
    return !(expr instanceof Expr.Ref || expr instanceof Expr.Input)
        && Trees.children(expr).stream().allMatch(ConstantTerms::isClosed);
  }
}
