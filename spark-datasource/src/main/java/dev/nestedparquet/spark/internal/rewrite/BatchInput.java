package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.function.LookupTable;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.exec.BatchAggregateExec;
import dev.nestedparquet.spark.internal.exec.BatchLookupExec;
import dev.nestedparquet.spark.internal.exec.BatchProjectExec;
import dev.nestedparquet.spark.internal.exec.Grouping;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.execution.SparkPlan;
import org.jspecify.annotations.Nullable;

/**
 * The batches that a pipeline has so far: those of a scan that is still a draft, or of a finished
 * operator.
 */
final class BatchInput {
  private @Nullable ScanDraft draft;
  private @Nullable SparkPlan plan;

  BatchInput(ScanDraft draft) {
    this.draft = draft;
  }

  BatchInput(SparkPlan plan) {
    this.plan = plan;
  }

  /** The scan, unless an operator is above it already. */
  @Nullable ScanDraft draft() {
    return draft;
  }

  SparkPlan plan() {
    return Objects.requireNonNull(plan);
  }

  void set(SparkPlan operator) {
    draft = null;
    plan = operator;
  }

  ScanTerm term(Expression expression) {
    return draft == null
        ? TermTranslator.overInputs(expression)
        : TermTranslator.translate(expression, draft.columns());
  }

  boolean canFail(Expression expression) {
    return !(expression instanceof Attribute) && term(expression).canFail();
  }

  /**
   * The scan evaluates whole batches, so what may give huge values needs an operator of its own.
   */
  boolean fitsScan(Expression expression) {
    return draft != null && (expression instanceof Attribute || !term(expression).mayGrow());
  }

  /** Makes these values the only columns. */
  void select(List<Expression> values, List<Attribute> output, long limit) {
    if (draft != null && values.stream().allMatch(this::fitsScan)) {
      set(draft.finish(values, output, null, limit));
      return;
    }
    closeScan(values);
    List<Attribute> present = Scala.list(plan().output());
    if (!values.equals(present) || !ids(output).equals(ids(present))) {
      set(new BatchProjectExec(Scala.seq(values), Scala.seq(output), plan()));
    }
  }

  /** Groups by the first values, and aggregates the others. */
  void aggregate(Grouping grouping, List<Expression> values, List<Attribute> output) {
    if (draft != null && values.stream().allMatch(this::fitsScan)) {
      set(draft.finish(values, output, grouping, ScanPlan.NO_LIMIT));
    } else {
      closeScan(values);
      set(new BatchAggregateExec(grouping, Scala.seq(values), Scala.seq(output), plan()));
    }
  }

  /**
   * Adds a column with what the keys find in a table. In the scan it is a column like any other,
   * which cannot fail and is computed only where it is used.
   *
   * @param readers the expressions that will still read the present columns
   */
  void lookUp(
      LookupTable table, List<Expression> keys, Attribute found, Collection<Expression> readers) {
    if (draft != null
        && keys.stream()
            .allMatch(
                key ->
                    fitsScan(key)
                        && !canFail(key)
                        && !key.exists(PlanExpression.class::isInstance))) {
      draft.lookUp(table, keys, found);
    } else {
      closeScan(Stream.concat(keys.stream(), readers.stream()).toList());
      set(new BatchLookupExec(table, Scala.seq(keys), found, plan()));
    }
  }

  /** Finishes the scan, with the columns that these expressions read. */
  void closeScan(Collection<Expression> readers) {
    if (draft != null) {
      List<Attribute> read = attributesOf(readers);
      set(draft.finish(List.copyOf(read), read, null, ScanPlan.NO_LIMIT));
    }
  }

  private static List<ExprId> ids(List<Attribute> columns) {
    return columns.stream().map(Attribute::exprId).toList();
  }

  static List<Attribute> attributesOf(Collection<Expression> expressions) {
    Map<ExprId, Attribute> read = new LinkedHashMap<>();
    for (Expression expression : expressions) {
      Scala.list(expression.references().toSeq())
          .forEach(column -> read.putIfAbsent(column.exprId(), column));
    }
    return List.copyOf(read.values());
  }
}
