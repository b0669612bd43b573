package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A lambda, compiled to run over flat columns. */
public interface LambdaBody {
  /**
   * The values of one parameter. Only the fields that the body reads are gathered.
   *
   * @param places where in the source each value is; null if they are its first, in order
   */
  @SuppressWarnings("ArrayRecordComponent") // The walk that owns the places rewrites them.
  record Parameter(Vector source, int @Nullable [] places) {}

  /** How many parameters it declares. */
  int arity();

  /** If so, it must be given only the elements that Spark would give it. */
  boolean canFail();

  /** Whether it may build far more than it is given. */
  boolean mayGrow();

  /** Whether it may build lists or strings, and so copy what it captures for each element. */
  boolean mayCopy();

  /** About how many bytes the last evaluation built. */
  long builtBytes();

  /** What the body sees of the rows of the call's batch. */
  List<Vector> captured();

  /**
   * The body's values, which are valid until the next call.
   *
   * @param parameters the values of at least those parameters that it declares
   * @param rows for each value, the row of the call's batch whose columns the body sees
   */
  Vector evaluate(List<Parameter> parameters, int[] rows, int count);

  /**
   * If this is {@code (sum, x) -> sum + f(x)} on integers or floating-point numbers, and {@code f}
   * cannot fail, then {@code x -> f(x)}.
   */
  @Nullable LambdaBody addend();
}
