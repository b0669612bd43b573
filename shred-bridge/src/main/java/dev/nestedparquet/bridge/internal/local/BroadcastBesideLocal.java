package dev.nestedparquet.bridge.internal.local;

import dev.nestedparquet.spark.internal.Settings;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.plans.logical.BROADCAST$;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import scala.Option;

/**
 * Broadcasts the other side of a join with a local plan, so that the join stays local. That saves
 * the shuffles of everything above it too, and so is worth a larger broadcast than Spark's own.
 */
public final class BroadcastBesideLocal extends Rule<LogicalPlan> {
  private static final long THRESHOLD_FACTOR = 8;

  private final Localities localities;

  public BroadcastBesideLocal(Localities localities) {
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
    if (Localities.runJoin(join, left, right).isPresent()) {
      return join;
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

  private boolean isSmall(LogicalPlan plan) {
    double threshold = (double) Settings.current().broadcastBytes() * THRESHOLD_FACTOR;
    return plan.stats().sizeInBytes().doubleValue() <= threshold;
  }
}
