package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.jointree.internal.batch.TableJoin;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.exec.BatchJoinExec;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.planning.ExtractEquiJoinKeys;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.PlanLater;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.BroadcastQueryStageExec;
import org.apache.spark.sql.execution.adaptive.LogicalQueryStage;
import org.apache.spark.sql.types.DataTypes;
import scala.Option;

/** Plans a join of batches with a small side, on one integer. */
final class BroadcastPlans {
  private record Side(LogicalPlan plan, Expression key, Option<HintInfo> hint) {
    List<NamedExpression> columns(AttributeSet needed) {
      return BatchPlans.keyAndColumns(key, plan, needed);
    }
  }

  private final BatchPlans plans;

  BroadcastPlans(BatchPlans plans) {
    this.plans = plans;
  }

  /** The join on its key alone. */
  Optional<SparkPlan> join(Join join, AttributeSet needed) {
    var parts = ExtractEquiJoinKeys.unapply(join);
    if (parts.isEmpty() || !Localities.isInnerOrLeft(join)) {
      return Optional.empty();
    }
    List<Expression> leftKeys = list(parts.get()._2());
    List<Expression> rightKeys = list(parts.get()._3());
    // Spark makes two keys of a null-safe equality: coalesce(key, 0) and isnull(key).
    boolean nullsMatch = join.condition().get() instanceof EqualNullSafe;
    if (leftKeys.size() != (nullsMatch ? 2 : 1)
        || !leftKeys.get(0).dataType().equals(DataTypes.LongType)) {
      return Optional.empty();
    }
    Function<List<Expression>, Expression> key =
        keys -> nullsMatch ? keys.get(1).children().head() : keys.get(0);
    Side left = new Side(join.left(), key.apply(leftKeys), join.hint().leftHint());
    Side right = new Side(join.right(), key.apply(rightKeys), join.hint().rightHint());
    TableJoin how =
        new TableJoin(Localities.isInner(join) ? JoinKind.INNER : JoinKind.OUTER, nullsMatch);
    return join(how, left, right, needed)
        .or(() -> how.isOuter() ? Optional.empty() : join(how, right, left, needed));
  }

  private Optional<SparkPlan> join(TableJoin how, Side streamed, Side built, AttributeSet needed) {
    if (!isBroadcast(built, streamed) || !BatchPlans.areScalars(built.plan().output())) {
      return Optional.empty();
    }
    List<NamedExpression> builtColumns = built.columns(needed);
    return plans
        .select(streamed.columns(needed), streamed.plan())
        .map(
            input ->
                new BatchJoinExec(
                    how,
                    input,
                    plans
                        .select(builtColumns, built.plan())
                        .orElseGet(
                            () ->
                                new ProjectExec(seq(builtColumns), new PlanLater(built.plan())))));
  }

  private static boolean isBroadcast(Side built, Side streamed) {
    if (built.plan() instanceof LogicalQueryStage stage
        && stage.physicalPlan() instanceof BroadcastQueryStageExec) {
      // Spark has made a table of its own already.
      return false;
    }
    if (built.hint().isDefined() || streamed.hint().isDefined()) {
      return streamed.hint().isEmpty() && Localities.isBroadcast(built.hint());
    }
    double size = built.plan().stats().sizeInBytes().doubleValue();
    return size <= (double) Settings.current().broadcastBytes()
        && size <= streamed.plan().stats().sizeInBytes().doubleValue();
  }
}
