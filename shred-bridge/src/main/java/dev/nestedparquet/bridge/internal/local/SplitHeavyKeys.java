package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.spark.internal.Settings;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.planning.ExtractEquiJoinKeys;
import org.apache.spark.sql.catalyst.plans.logical.BROADCAST$;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Union;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;
import scala.Option;

/**
 * Splits a join that would shuffle many rows with the same key into two. The heavy rows stay where
 * they are and meet a broadcast of their partners; the light ones are shuffled as before. Spark's
 * own remedy shuffles them all first, and acts only on a partition of five times the median.
 */
public final class SplitHeavyKeys extends Rule<LogicalPlan> {

  /** Spark applies the rule until nothing changes, and each look at a join costs a job. */
  private static final TreeNodeTag<Boolean> EXAMINED = new TreeNodeTag<>("heavy keys examined");

  private final SparkSession session;
  private final Localities localities;

  public SplitHeavyKeys(SparkSession session, Localities localities) {
    this.session = session;
    this.localities = localities;
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    LogicalPlan rewritten = plan.mapChildren(this::apply);
    if (!(rewritten instanceof Join join
        && join.getTagValue(EXAMINED).isEmpty()
        && isCandidate(join))) {
      return rewritten;
    }
    join.setTagValue(EXAMINED, true);
    var parts = ExtractEquiJoinKeys.unapply(join).get();
    List<Expression> leftKeys = list(parts._2());
    List<Expression> rightKeys = list(parts._3());
    boolean leftSpread = !Localities.isInner(join) || bytes(join.left()) >= bytes(join.right());
    KeySample left = new KeySample(session, join.left(), leftKeys);
    KeySample right = new KeySample(session, join.right(), rightKeys);
    long taskBytes = Settings.current().taskBytes();
    List<List<Literal>> heavy =
        (leftSpread ? left : right).heavy(taskBytes, Settings.current().shufflePartitions());
    heavy = (leftSpread ? right : left).fitting(heavy, taskBytes);
    if (heavy.isEmpty()) {
      return join;
    }
    Option<HintInfo> broadcast = Option.apply(new HintInfo(Option.apply(BROADCAST$.MODULE$)));
    JoinHint hint =
        leftSpread
            ? new JoinHint(Option.empty(), broadcast)
            : new JoinHint(broadcast, Option.empty());
    Expression onLeft = left.isAmong(heavy);
    Expression onRight = right.isAmong(heavy);
    return new Union(
        seq(
            List.of(
                part(join, onLeft, onRight, hint),
                part(join, new Not(onLeft), new Not(onRight), join.hint()))),
        false,
        false);
  }

  /**
   * Whether the join would be shuffled, and its sides are cheap enough to compute several times.
   */
  private boolean isCandidate(Join join) {
    double broadcast = (double) Settings.current().broadcastBytes();
    return join.hint().equals(JoinHint.NONE())
        && Localities.isInnerOrLeft(join)
        && ExtractEquiJoinKeys.unapply(join).isDefined()
        && isCheap(join.left())
        && isCheap(join.right())
        && bytes(join.right()) > broadcast
        && (bytes(join.left()) > broadcast || !Localities.isInner(join))
        && Localities.runJoin(join, localities.of(join.left()), localities.of(join.right()))
            .isEmpty();
  }

  private static boolean isCheap(LogicalPlan plan) {
    boolean rowByRow =
        plan instanceof Project || plan instanceof Filter || plan instanceof Generate;
    return plan.children().isEmpty()
        || (rowByRow && plan.deterministic() && isCheap(plan.children().head()));
  }

  private static Join part(Join join, Expression onLeft, Expression onRight, JoinHint hint) {
    Join part =
        new Join(
            new Filter(onLeft, join.left()),
            new Filter(onRight, join.right()),
            join.joinType(),
            join.condition(),
            hint);
    part.setTagValue(EXAMINED, true);
    return part;
  }

  private static double bytes(LogicalPlan plan) {
    return plan.stats().sizeInBytes().doubleValue();
  }
}
