package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Aggregator;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;

/**
 * Puts {@code true} in place of each element of a bag that is only counted or tested for emptiness.
 * The number of elements stays, and the bag's label no longer holds what they were computed from.
 */
final class ForgetCountedElements {
  private ForgetCountedElements() {}

  static Expr apply(Expr expr) {
    return expr instanceof Expr.Aggregate aggregate
            && (aggregate.aggregator() == Aggregator.Standard.COUNT
                || aggregate.aggregator() == Aggregator.Standard.EXISTS)
        ? new Expr.Aggregate(aggregate.aggregator(), withoutElements(aggregate.bag()))
        : expr;
  }

  private static Expr withoutElements(Expr bag) {
    if (bag instanceof Expr.For loop) {
      return new Expr.For(
          loop.variable(), loop.position(), loop.source(), withoutElements(loop.body()));
    } else if (bag instanceof Expr.If choice) {
      return new Expr.If(
          choice.condition(), withoutElements(choice.then()), withoutElements(choice.otherwise()));
    } else if (bag instanceof Expr.Let let) {
      return InlineLet.apply(
          new Expr.Let(let.variable(), let.value(), withoutElements(let.body())));
    } else if (bag instanceof Expr.Empty) {
      return new Expr.Empty(Type.bag(Type.Primitive.BOOL));
    }
    Expr one = new Expr.Singleton(Exprs.TRUE);
    return bag instanceof Expr.Singleton ? one : Exprs.flatMap(bag, element -> one);
  }
}
