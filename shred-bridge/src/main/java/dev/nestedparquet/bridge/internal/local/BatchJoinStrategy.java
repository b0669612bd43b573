package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.bridge.internal.catalyst.Catalyst.list;
import static dev.nestedparquet.bridge.internal.catalyst.Catalyst.seq;

import dev.nestedparquet.bridge.internal.catalyst.LanguageTypes;
import dev.nestedparquet.nrc.internal.flat.Plans;
import dev.nestedparquet.spark.internal.scan.NestedScan;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.planning.ExtractEquiJoinKeys;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import org.apache.spark.sql.execution.adaptive.BroadcastQueryStageExec;
import org.apache.spark.sql.execution.adaptive.LogicalQueryStage;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.types.DataTypes;
import scala.Option;
import scala.collection.immutable.Seq;

/**
 * Plans a {@link BatchJoinExec} where Spark would broadcast the other side of a join with a scan.
 */
public final class BatchJoinStrategy extends SparkStrategy {
  private record Side(LogicalPlan plan, Expression key, Option<HintInfo> hint) {}

  @Override
  public Seq<SparkPlan> apply(LogicalPlan plan) {
    if (!(plan instanceof Join join && Localities.isInner(join))) {
      return seq(List.of());
    }
    var parts = ExtractEquiJoinKeys.unapply(join);
    if (parts.isEmpty() || parts.get()._2().size() != 1) {
      return seq(List.of());
    }
    Side left = new Side(join.left(), parts.get()._2().head(), join.hint().leftHint());
    Side right = new Side(join.right(), parts.get()._3().head(), join.hint().rightHint());
    Option<Expression> rest = parts.get()._4();
    return seq(
        plan(left, right).or(() -> plan(right, left)).stream()
            .map(joined -> rest.isEmpty() ? joined : new FilterExec(rest.get(), joined))
            .map(joined -> new ProjectExec(seq(list(join.output())), joined))
            .toList());
  }

  /** The join of the scan itself, with any projection of the scan moved above it. */
  private Optional<SparkPlan> plan(Side streamed, Side built) {
    LogicalPlan scan = streamed.plan();
    List<NamedExpression> columns = List.copyOf(list(scan.output()));
    if (scan instanceof Project project && project.deterministic()) {
      columns = list(project.projectList());
      scan = project.child();
    }
    Expression key = streamed.key();
    for (NamedExpression column : columns) {
      if (column instanceof Alias alias && alias.toAttribute().semanticEquals(streamed.key())) {
        key = alias.child();
      }
    }
    if (key instanceof Cast cast && cast.child().dataType().equals(DataTypes.IntegerType)) {
      key = cast.child();
    }
    if (!(scan instanceof DataSourceV2ScanRelation relation
            && relation.scan() instanceof NestedScan)
        || !(key instanceof Attribute && built.key().dataType().equals(DataTypes.LongType))
        || !Plans.concat(list(scan.output()), list(built.plan().output())).stream()
            .allMatch(column -> LanguageTypes.isScalar(column.dataType()))
        || !isBroadcast(built, streamed)) {
      return Optional.empty();
    }
    SparkPlan joined =
        new BatchJoinExec(key, built.key(), planLater(scan), planLater(built.plan()));
    return Optional.of(
        new ProjectExec(seq(Plans.concat(columns, list(built.plan().output()))), joined));
  }

  private static boolean isBroadcast(Side built, Side streamed) {
    if (built.plan() instanceof LogicalQueryStage stage) {
      return stage.physicalPlan() instanceof BroadcastQueryStageExec;
    }
    if (built.hint().isDefined() || streamed.hint().isDefined()) {
      return streamed.hint().isEmpty() && Localities.isBroadcast(built.hint());
    }
    double size = built.plan().stats().sizeInBytes().doubleValue();
    return size <= (double) built.plan().conf().autoBroadcastJoinThreshold()
        && size <= streamed.plan().stats().sizeInBytes().doubleValue();
  }
}
