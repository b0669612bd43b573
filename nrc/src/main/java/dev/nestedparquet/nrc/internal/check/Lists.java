package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import java.util.List;
import java.util.OptionalLong;

/** The operations of ordered bags, in terms of the core. */
final class Lists {
  private Lists() {}

  /** The ordered bag of these elements, which have one type. */
  static Expr of(List<Expr> elements) {
    return elements.isEmpty()
        ? new Expr.Empty(Type.list(Type.Primitive.UNKNOWN))
        : new Expr.MakeList(elements);
  }

  static Expr first(Expr list) {
    return element(list, Exprs.integer(0));
  }

  /** A sort need keep nothing after the element at a constant index. */
  static Expr element(Expr list, Expr index) {
    long known = NamedConstants.integer(index).orElse(-1);
    if (!(list instanceof Expr.Sort) || known < 0 || known == Long.MAX_VALUE) {
      return new Expr.Element(list, index);
    }
    Expr kept = take(list, Exprs.integer(known + 1));
    return known == 0 ? new Expr.Get(kept) : new Expr.Element(kept, index);
  }

  /** The first elements. A constant count becomes the limit of a sort. */
  static Expr take(Expr list, Expr count) {
    OptionalLong known = NamedConstants.integer(count);
    if (list instanceof Expr.Sort sort && known.isPresent()) {
      long limit = Math.min(Math.max(0, known.getAsLong()), sort.limit().orElse(Long.MAX_VALUE));
      return new Expr.Sort(sort.source(), sort.keys(), sort.value(), OptionalLong.of(limit));
    }
    return new Expr.Take(list, count);
  }

  /**
   * The bag if it is ordered, and otherwise its elements in ascending order, which must hold no
   * bag. A function that sees positions then gives the same answer each time.
   */
  static Expr inOrder(Expr bag) {
    if (((Type.Bag) bag.type()).ordered()) {
      return bag;
    } else if (bag instanceof Expr.Empty) {
      return new Expr.Empty(Type.list(bag.elementType()));
    }
    Expr rows = Bags.map(bag, element -> Exprs.tuple(List.of(element, element)));
    return Bags.sort(rows, List.of(false));
  }
}
