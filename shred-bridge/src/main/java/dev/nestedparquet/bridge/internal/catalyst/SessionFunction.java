package dev.nestedparquet.bridge.internal.catalyst;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.EngineFunctions;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;

/**
 * A call of one of the session's functions, resolved while its program was checked.
 *
 * @param template the call, with a {@link BoundReference} for each argument that is not a constant
 */
record SessionFunction(String name, Type result, Expression template)
    implements EngineFunctions.Resolved {

  Expression apply(List<Expression> arguments) {
    return Conformance.conform(bind(template, arguments), result);
  }

  private static Expression bind(Expression part, List<Expression> arguments) {
    return part instanceof BoundReference parameter
        ? arguments.get(parameter.ordinal())
        : part.mapChildren(child -> bind(child, arguments));
  }
}
