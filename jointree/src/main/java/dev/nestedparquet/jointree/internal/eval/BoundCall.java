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
final class BoundCall implements Invocation {
  private final Call call;
  private final List<Vector> arguments;
  private final @Nullable LambdaBody body;
  private final Mask mask;
  private final Vector result;
  private ExternalFunction.@Nullable Rows original;

  BoundCall(
      Call call, List<Vector> arguments, @Nullable LambdaBody body, Mask mask, Vector result) {
    this.call = call;
    this.arguments = arguments;
    this.body = body;
    this.mask = mask;
    this.result = result;
  }

  Call call() {
    return call;
  }

  @Override
  public List<Vector> arguments() {
    return arguments;
  }

  @Override
  public LambdaBody lambda() {
    return Objects.requireNonNull(body);
  }

  @Override
  public Vector result() {
    return result;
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
  public ExternalFunction.@Nullable Rows openOriginal() {
    return call.original() == null ? null : call.original().open(arguments);
  }

  @Override
  public void fail(int row, EvaluationException.Reason reason) {
    if (result.nulls()[row] || !isEvaluated(row)) {
      return;
    }
    if (call.original() != null) {
      original().evaluate(row, new Vector(ListTypes.VOID, 1), 0);
    }
    throw new EvaluationException(reason, call.fieldType(), call);
  }

  @Override
  public void defer(int row) {
    if (result.nulls()[row] || !isEvaluated(row)) {
      result.values()[row] = 0;
    } else if (call.original() == null) {
      fail(row, EvaluationException.Reason.INVALID_ARGUMENT);
    } else {
      original().evaluate(row, result, row);
    }
  }

  /** The host's code, ready for the current batch. */
  private ExternalFunction.Rows original() {
    if (original == null) {
      original = Objects.requireNonNull(call.original()).open(arguments);
    }
    original.startBatch();
    return original;
  }
}
