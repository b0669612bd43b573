package dev.nestedparquet.spark.internal.keyjoin;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.spark.internal.Catalyst;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.RightOuter$;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.jspecify.annotations.Nullable;

/**
 * A join on the key of a node. A right outer join is held as a left one.
 *
 * @param leftRow the left side's use of the deepest node whose keys are equated
 * @param rightRow the right side's
 * @param others the conjuncts that do not follow from those two being one row
 */
record KeyJoin(
    Join join,
    JoinSide left,
    JoinSide right,
    Occurrence leftRow,
    Occurrence rightRow,
    List<Expression> others) {

  private record Match(Expression conjunct, Occurrence left, Occurrence right) {}

  static Optional<KeyJoin> of(Join join) {
    boolean swapped = join.joinType() instanceof RightOuter$;
    JoinSide left = JoinSide.of(swapped ? join.right() : join.left()).orElse(null);
    JoinSide right = JoinSide.of(swapped ? join.left() : join.right()).orElse(null);
    if (left == null || right == null || join.condition().isEmpty()) {
      return Optional.empty();
    }
    List<Expression> conjuncts = Catalyst.conjuncts(join.condition().get());
    List<Match> matches = new ArrayList<>();
    for (Expression conjunct : conjuncts) {
      if (conjunct instanceof EqualTo equal) {
        match(equal, left.keyed(equal.left()), right.keyed(equal.right())).ifPresent(matches::add);
        match(equal, left.keyed(equal.right()), right.keyed(equal.left())).ifPresent(matches::add);
      }
    }
    return matches.stream()
        .max(Comparator.comparingInt(match -> match.left().level()))
        .map(
            deepest -> {
              List<Expression> others = new ArrayList<>(conjuncts);
              matches.stream()
                  .filter(up -> up.left().covers(deepest.left()))
                  .filter(up -> up.right().covers(deepest.right()))
                  .forEach(implied -> others.remove(implied.conjunct()));
              return new KeyJoin(join, left, right, deepest.left(), deepest.right(), others);
            });
  }

  String name() {
    return "the join on the key of " + leftRow + " in " + left.table().files();
  }

  private static Optional<Match> match(
      Expression conjunct, @Nullable Occurrence left, @Nullable Occurrence right) {
    return left != null && right != null && left.node().equals(right.node())
        ? Optional.of(new Match(conjunct, left, right))
        : Optional.empty();
  }
}
