package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Expression;

/** Spark's expressions on lists and maps that have a kernel. */
final class ListCalls {
  private ListCalls() {}

  static Optional<ScanTerm> of(Expression expression, TermTranslator terms) {
    return Optional.empty();
  }
}
