package dev.nestedparquet.spark.internal.sql;

import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Scala;
import java.util.List;
import org.apache.spark.sql.catalyst.analysis.Star;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.analysis.UnresolvedStar;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;

/**
 * Tags each projection with its select list as the user wrote it. The analyzer adds whole columns
 * to projections, for a sort or a window, and those must not count as named by the statement.
 */
final class RecordSelectLists extends Rule<LogicalPlan> {
  private static final TreeNodeTag<List<NamedExpression>> WRITTEN =
      new TreeNodeTag<>("nestedParquetSelectList");

  /** This first meets a table in the round that resolves its function, before anything above it. */
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (!plan.resolved()
        && plan.exists(node -> NestedFunction.provisionalTable(node).isPresent())) {
      for (LogicalPlan node : Plans.nodes(plan)) {
        if (node instanceof Project project && project.getTagValue(WRITTEN).isEmpty()) {
          project.setTagValue(WRITTEN, Scala.list(project.projectList()));
        }
      }
    }
    return plan;
  }

  /** Whether the user put this column in the projection, by its name or by a star. */
  static boolean names(Project project, Attribute column) {
    List<NamedExpression> written = project.getTagValue(WRITTEN).getOrElse(List::of);
    return written.stream().anyMatch(item -> names(item, column));
  }

  private static boolean names(NamedExpression item, Attribute column) {
    if (item instanceof UnresolvedStar star && star.target().isDefined()) {
      return !column.qualifier().isEmpty()
          && column.qualifier().last().equalsIgnoreCase(star.target().get().last());
    }
    return item instanceof Star
        || (item instanceof UnresolvedAttribute named
            && named.nameParts().last().equalsIgnoreCase(column.name()));
  }
}
