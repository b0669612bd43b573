package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.spark.internal.Scala;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.catalyst.expressions.EquivalentExpressions;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.jspecify.annotations.Nullable;

/**
 * The parts that an operator's expressions have in common, and that Spark evaluates once, ahead of
 * them.
 */
final class SharedExpressions {
  private final List<Expression> expressions;
  private @Nullable Set<Expression> common;

  SharedExpressions(List<Expression> expressions) {
    this.expressions = expressions;
  }

  boolean contains(Expression part) {
    if (common == null) {
      EquivalentExpressions equivalents = new EquivalentExpressions(true);
      expressions.forEach(
          expression -> equivalents.addExprTree(expression, equivalents.addExprTree$default$2()));
      common =
          Scala.list(equivalents.getCommonSubexpressions()).stream()
              .map(Expression::canonicalized)
              .collect(Collectors.toSet());
    }
    return !common.isEmpty() && common.contains(part.canonicalized());
  }
}
