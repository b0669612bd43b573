package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Trees;
import java.util.Map;

/**
 * Removes a {@code let} whose value is never read, is a mere path, or is a bag that is read once
 * outside any loop. No work is repeated by that, and a bag needs no dictionary of its own.
 */
final class InlineLet {
  private InlineLet() {}

  static Expr apply(Expr expr) {
    if (!(expr instanceof Expr.Let let)) {
      return expr;
    }
    int reads = Trees.reads(let.variable(), let.body());
    boolean inline =
        reads == 0
            || Exprs.isPath(let.value())
            || (reads == 1 && let.value().type() instanceof Type.Bag);
    return inline ? Trees.substitute(let.body(), Map.of(let.variable(), let.value())) : expr;
  }
}
