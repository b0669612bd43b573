package dev.nestedparquet.nrc;

import java.io.Serializable;

/**
 * A Java aggregate that queries apply to a bag of {@code type}. It skips nulls, and gives {@code
 * zero} if nothing is left. Bags have no order and are merged in pieces, so {@code merge} must be
 * associative and commutative, with {@code zero} as its identity. {@link Type} lists the Java
 * classes of the values.
 *
 * @param type a scalar, or a tuple that holds no bag
 */
public record AggregateFunction(String name, Type type, Object zero, Merge merge)
    implements Serializable {
  /** Combines two values that are not null, and changes neither. */
  @FunctionalInterface
  public interface Merge extends Serializable {
    Object apply(Object left, Object right);
  }

  public AggregateFunction {
    if (type.holdsBag()) {
      throw new IllegalArgumentException(
          "Aggregate %s must have a type that holds no bag, but has %s".formatted(name, type));
    }
  }
}
