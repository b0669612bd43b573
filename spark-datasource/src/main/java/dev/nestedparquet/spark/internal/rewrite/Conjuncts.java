package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Settings;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.FilterExec;

/** The order in which Spark tests the conditions of a filter, which decides what guards what. */
final class Conjuncts {
  private Conjuncts() {}

  /**
   * Whether a filter on Spark's scan of lists tests something like {@code rand()} ahead of a
   * condition that the scan skips by.
   */
  static boolean seesSkipping(FilterExec filter) {
    return filter.child() instanceof FileSourceScanExec scan
        && Catalyst.holdsList(scan.schema())
        && Catalyst.conjuncts(filter.condition()).stream()
            .dropWhile(Expression::deterministic)
            .anyMatch(Expression::deterministic);
  }

  /**
   * Spark's generated code puts null tests off until another condition needs them, or until the
   * end.
   */
  static List<Expression> inOrderOfEvaluation(FilterExec filter) {
    List<Expression> conjuncts = Catalyst.conjuncts(filter.condition());
    if (Catalyst.isInterpreted(filter.condition())
        || !Settings.current().compilesWholeStages(filter.schema())) {
      return conjuncts;
    }
    return conjuncts.stream()
        .sorted(
            Comparator.comparing(
                conjunct ->
                    conjunct instanceof IsNotNull test
                        && !(test.child() instanceof Attribute)
                        && filter.isNullIntolerant(test.child())))
        .toList();
  }
}
