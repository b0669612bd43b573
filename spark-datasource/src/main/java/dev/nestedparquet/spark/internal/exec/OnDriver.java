package dev.nestedparquet.spark.internal.exec;

import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An operator's argument that is left behind when Spark sends the plan to its tasks. */
public final class OnDriver<T> implements Serializable {
  private static final long serialVersionUID = 1;

  private final transient @Nullable T value;

  public OnDriver(T value) {
    this.value = value;
  }

  T get() {
    return Objects.requireNonNull(value, "Only the driver has this");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof OnDriver<?> held && Objects.equals(value, held.value);
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(value);
  }
}
