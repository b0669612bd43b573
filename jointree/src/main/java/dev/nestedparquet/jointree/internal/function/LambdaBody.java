package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;

/** A lambda, compiled to run over flat columns. */
public interface LambdaBody {
  /** How many parameters it declares. */
  int arity();

  /** If so, it must be given only the elements that Spark would give it. */
  boolean canFail();

  /**
   * The body's values, which are valid until the next call.
   *
   * @param parameters the values of at least those parameters that it declares
   * @param rows for each value, the row of the call's batch whose columns the body sees
   */
  Vector evaluate(List<Vector> parameters, int[] rows, int count);
}
