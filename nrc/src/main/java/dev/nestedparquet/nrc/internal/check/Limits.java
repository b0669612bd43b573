package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Position;
import dev.nestedparquet.nrc.internal.syntax.ProgramParser;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;

/**
 * Refuses a program that is too deep or too large once its definitions are expanded. Every later
 * pass recurses over the core tree, and relies on these bounds.
 */
final class Limits {
  static final int MAX_OPERATIONS = 100_000;
  static final int MAX_CORE_DEPTH = 300;
  static final int MAX_TYPE_DEPTH = 64;
  static final int MAX_TYPE_SIZE = 50_000;

  private final Ruler<Expr> expressions =
      new Ruler<>("the expanded program", Trees::children, MAX_CORE_DEPTH, MAX_OPERATIONS);
  private final Ruler<Type> types =
      new Ruler<>("the type of this value", Limits::parts, MAX_TYPE_DEPTH, MAX_TYPE_SIZE);
  private int nesting;
  private int operations;

  /** Called before an expression is checked. */
  void enter(Position at) {
    if (++nesting > ProgramParser.MAX_NESTING) {
      throw ProgramParser.tooDeep(at);
    } else if (++operations > MAX_OPERATIONS) {
      throw expressions.tooLarge(at);
    }
  }

  /** Called with its result. */
  void leave(Position at, Expr result) {
    nesting--;
    expressions.measure(at, result, 1);
    types.measure(at, result.type(), 1);
  }

  private static List<Type> parts(Type type) {
    if (type instanceof Type.Tuple tuple) {
      return tuple.fields().stream().map(Type.Field::type).toList();
    }
    return type instanceof Type.Bag bag ? List.of(bag.element()) : List.of();
  }

  private record Extent(int depth, int size) {}

  /** Measures trees. It remembers them, since they share parts and grow one level at a time. */
  private static final class Ruler<T> {
    private final IdentityHashMap<T, Extent> known = new IdentityHashMap<>();
    private final String subject;
    private final Function<T, List<T>> children;
    private final int maxDepth;
    private final int maxSize;

    Ruler(String subject, Function<T, List<T>> children, int maxDepth, int maxSize) {
      this.subject = subject;
      this.children = children;
      this.maxDepth = maxDepth;
      this.maxSize = maxSize;
    }

    Extent measure(Position at, T tree, int level) {
      Extent extent = known.get(tree);
      if (level - 1 + (extent == null ? 1 : extent.depth()) > maxDepth) {
        throw new Fault(
            at, "%s nests deeper than the limit of %d levels".formatted(subject, maxDepth));
      } else if (extent != null) {
        return extent;
      }
      int depth = 0;
      int size = 1;
      for (T child : children.apply(tree)) {
        Extent inner = measure(at, child, level + 1);
        depth = Math.max(depth, inner.depth());
        size += inner.size();
        if (size > maxSize) {
          throw tooLarge(at);
        }
      }
      extent = new Extent(depth + 1, size);
      known.put(tree, extent);
      return extent;
    }

    Fault tooLarge(Position at) {
      return new Fault(at, "%s is larger than the limit of %d parts".formatted(subject, maxSize));
    }
  }
}
