package dev.nestedparquet.nrc;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Java function that queries call by name. It must be deterministic: it may run any number of
 * times for one row. A null argument gives null without a call. {@link Type} lists the Java classes
 * of the values.
 */
public record ScalarFunction(String name, List<Type> parameters, Type result, Body body)
    implements Serializable {
  /** Computes the result from arguments that are not null. */
  @FunctionalInterface
  public interface Body extends Serializable {
    @Nullable Object apply(List<Object> arguments);
  }

  public ScalarFunction {
    parameters = List.copyOf(parameters);
    if (!result.isScalar() || !parameters.stream().allMatch(Type::isScalar)) {
      throw new IllegalArgumentException(
          "Function %s must take and give scalars, but takes %s and gives %s"
              .formatted(name, parameters, result));
    }
  }
}
