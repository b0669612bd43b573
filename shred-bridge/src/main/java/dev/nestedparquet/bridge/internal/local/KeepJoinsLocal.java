package dev.nestedparquet.bridge.internal.local;

import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.BROADCAST$;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.rules.Rule;
import scala.Option;

/**
 * Arranges the joins of local plans so that as much as possible stays local. It broadcasts a side
 * that is not local, which saves the shuffles of everything above too, and so is worth a larger
 * broadcast than Spark's own. Of two local sides, it streams the one with the deeper keys.
 */
public final class KeepJoinsLocal extends Rule<LogicalPlan> {
  private static final long THRESHOLD_FACTOR = 8;

  private final Localities localities;

  public KeepJoinsLocal(Localities localities) {
    this.localities = localities;
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    LogicalPlan rewritten = plan.mapChildren(this::apply);
    if (!(rewritten instanceof Join join && join.hint().equals(JoinHint.NONE()))) {
      return rewritten;
    }
    Map<ExprId, NodeKey> left = localities.of(join.left());
    Map<ExprId, NodeKey> right = localities.of(join.right());
    Optional<Localities.RunJoin> byRuns = Localities.runJoin(join, left, right);
    if (byRuns.isPresent()) {
      int level = byRuns.get().level();
      return Localities.isInner(join) && !goesBelow(left, level) && goesBelow(right, level)
          ? swapped(join)
          : join;
    }
    Option<HintInfo> broadcast = Option.apply(new HintInfo(Option.apply(BROADCAST$.MODULE$)));
    JoinHint hint = join.hint();
    if (!left.isEmpty() && Localities.isInnerOrLeft(join) && isSmall(join.right())) {
      hint = new JoinHint(Option.empty(), broadcast);
    } else if (!right.isEmpty() && Localities.isInner(join) && isSmall(join.left())) {
      hint = new JoinHint(broadcast, Option.empty());
    }
    return hint.equals(join.hint())
        ? join
        : new Join(join.left(), join.right(), join.joinType(), join.condition(), hint);
  }

  private static boolean goesBelow(Map<ExprId, NodeKey> rising, int level) {
    return rising.values().stream().anyMatch(key -> key.level() > level);
  }

  /** A join of runs keeps the order of its left side, so only there do deeper keys go on rising. */
  private static LogicalPlan swapped(Join join) {
    return new Project(
        Scala.seq(List.<NamedExpression>copyOf(Scala.list(join.output()))),
        new Join(join.right(), join.left(), join.joinType(), join.condition(), join.hint()));
  }

  private boolean isSmall(LogicalPlan plan) {
    double threshold = (double) Settings.current().broadcastBytes() * THRESHOLD_FACTOR;
    return plan.stats().sizeInBytes().doubleValue() <= threshold;
  }
}
