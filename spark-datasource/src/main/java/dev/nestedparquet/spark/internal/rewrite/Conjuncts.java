package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.CatalystApi;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.SparkPlan;

/** The order in which Spark tests the conditions of a filter, which decides what guards what. */
final class Conjuncts {
  private Conjuncts() {}

  /**
   * Whether a filter on Spark's scan of lists tests something like {@code rand()} ahead of a
   * condition that the scan skips by.
   */
  static boolean seesSkipping(FilterExec filter) {
    SparkPlan scan = filter.child();
    if (!(scan instanceof FileSourceScanExec || TableFormat.of(scan).isPresent())
        || !Catalyst.holdsList(scan.schema())) {
      return false;
    }
    List<Expression> conjuncts = inOrderOfEvaluation(filter);
    List<Expression> ahead = conjuncts.stream().takeWhile(Expression::deterministic).toList();
    return conjuncts.stream()
        .skip(ahead.size())
        .anyMatch(conjunct -> conjunct.deterministic() && !isImplied(conjunct, ahead));
  }

  /** Whether this is a null test of the kind that Spark infers from the other conditions. */
  private static boolean isImplied(Expression conjunct, List<Expression> others) {
    return conjunct instanceof IsNotNull test
        && others.stream().anyMatch(other -> isNullWith(other, test.child()));
  }

  private static boolean isNullWith(Expression whole, Expression part) {
    return whole.semanticEquals(part)
        || (CatalystApi.isNullIntolerant(whole)
            && whole.children().exists(child -> isNullWith(child, part)));
  }

  /**
   * Spark's generated code moves the null tests, wherever they were written. A column that one of
   * them needs is tested just before the first other condition that reads it, and the rest come
   * last.
   */
  static List<Expression> inOrderOfEvaluation(FilterExec filter) {
    List<Expression> conjuncts = Catalyst.conjuncts(filter.condition());
    if (Catalyst.isInterpreted(filter.condition())
        || !Settings.current().compilesWholeStages(filter.schema())) {
      return conjuncts;
    }

    List<Expression> nullTests = new ArrayList<>();
    List<Expression> others = new ArrayList<>();
    for (Expression conjunct : conjuncts) {
      boolean moves = conjunct instanceof IsNotNull test && filter.isNullIntolerant(test.child());
      (moves ? nullTests : others).add(conjunct);
    }
    Set<ExprId> untested = new HashSet<>();
    BatchInput.attributesOf(nullTests).forEach(column -> untested.add(column.exprId()));

    // A test that Spark adds of its own accord matters only as a guard.
    boolean guards = others.stream().anyMatch(Conjuncts::needsGuard);
    List<Expression> ordered = new ArrayList<>();
    for (Expression condition : others) {
      for (Attribute column : BatchInput.attributesOf(List.of(condition))) {
        Expression test = new IsNotNull(column);
        if (untested.remove(column.exprId())
            && (nullTests.removeIf(test::semanticEquals) || guards)) {
          ordered.add(test);
        }
      }
      ordered.add(condition);
    }
    ordered.addAll(nullTests);
    return ordered;
  }

  private static boolean needsGuard(Expression condition) {
    return !TermTranslator.supports(condition)
        || !condition.references().forall(TermTranslator::supports)
        || TermTranslator.overInputs(condition).canFail();
  }
}
