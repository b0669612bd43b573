package dev.nestedparquet.spark.internal.sql;

import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.OuterReference;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.plans.logical.CTERelationDef;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.Distinct;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.SetOperation;
import org.apache.spark.sql.catalyst.plans.logical.Union;

/** The columns, and the fields of struct columns, that a resolved statement names. */
final class NamedFields {
  /** By column, the paths below it; an empty path is the column whole. */
  private final Map<ExprId, Set<List<String>>> paths = new HashMap<>();

  NamedFields(LogicalPlan statement) {
    addOutput(statement);
    addPlan(statement);
  }

  /** The named paths of a relation, each starting with its column. */
  List<List<String>> of(LogicalPlan relation) {
    List<List<String>> named = new ArrayList<>();
    for (Attribute column : Scala.list(relation.output())) {
      for (List<String> below : paths.getOrDefault(column.exprId(), Set.of())) {
        named.add(Stream.concat(Stream.of(column.name()), below.stream()).toList());
      }
    }
    return named;
  }

  private void addPlan(LogicalPlan plan) {
    for (LogicalPlan node : Plans.nodes(plan)) {
      if (usesWholeRows(node)) {
        Scala.list(node.children()).forEach(this::addOutput);
      }
      for (Expression expression : Scala.list(node.expressions())) {
        boolean passedOn =
            expression instanceof Attribute column
                && (node.children().isEmpty()
                    || (node instanceof Project project
                        && !RecordSelectLists.names(project, column)));
        if (!passedOn) {
          add(expression, List.of());
        }
      }
    }
  }

  private static boolean usesWholeRows(LogicalPlan node) {
    return node instanceof Union
        || node instanceof SetOperation
        || node instanceof Distinct
        || node instanceof CTERelationDef
        || node instanceof Command;
  }

  private void addOutput(LogicalPlan plan) {
    Scala.list(plan.output()).forEach(column -> add(column, List.of()));
  }

  private void add(Expression expression, List<String> below) {
    if (expression instanceof Attribute column) {
      paths.computeIfAbsent(column.exprId(), id -> new HashSet<>()).add(below);
    } else if (expression instanceof OuterReference outer) {
      add((Expression) outer.e(), below);
    } else if (expression instanceof GetStructField field) {
      String name = field.childSchema().fields()[field.ordinal()].name();
      add(field.child(), Stream.concat(Stream.of(name), below.stream()).toList());
    } else if (expression instanceof SubqueryExpression subquery) {
      // Its children are the outer columns whole; its plan shows which of their fields it uses.
      addPlan(subquery.plan());
    } else {
      Scala.list(expression.children()).forEach(child -> add(child, List.of()));
    }
  }
}
