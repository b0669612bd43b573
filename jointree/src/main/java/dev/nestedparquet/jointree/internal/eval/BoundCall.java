package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.EvaluationException;
import dev.nestedparquet.jointree.internal.function.ExternalFunction;
import dev.nestedparquet.jointree.internal.function.Invocation;
import dev.nestedparquet.jointree.internal.function.LambdaBody;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.ListTypes;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call with the vectors that a program gave it. */
record BoundCall(
    Call call, List<Vector> arguments, @Nullable LambdaBody body, Mask mask, Vector result)
    implements Invocation {
  @Override
  public LambdaBody lambda() {
    return Objects.requireNonNull(body);
  }

  @Override
  public AnsiMode mode() {
    return call.mode();
  }

  @Override
  public boolean isEvaluated(int row) {
    return mask.includes(row);
  }

  @Override
  public void fail(int row, EvaluationException.Reason reason) {
    if (result.nulls()[row] || !isEvaluated(row)) {
      return;
    }
    ExternalFunction original = call.original();
    if (original != null) {
      ExternalFunction.Rows rows = original.open(arguments);
      rows.startBatch();
      rows.evaluate(row, new Vector(ListTypes.VOID, 1), 0);
    }
    throw new EvaluationException(reason, call.fieldType(), call);
  }
}
