package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.schema.FieldType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which arguments a function takes, and what it gives for them. */
@FunctionalInterface
public interface Signature {
  /**
   * The type of the result; null if the function does not take such arguments.
   *
   * @param wanted the result's type where the caller chooses it, as for a cast
   */
  @Nullable FieldType result(List<FieldType> arguments, @Nullable FieldType wanted);
}
