package dev.nestedparquet.nrc.internal.core;

import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.Type;
import java.util.List;
import java.util.Map;

/**
 * What a program may name besides its own definitions.
 *
 * @param inputs the type of each input
 * @param parameters Java values by name: scalars, or collections of scalars
 */
public record Catalog(
    Map<String, Type> inputs,
    Map<String, ?> parameters,
    List<ScalarFunction> functions,
    List<AggregateFunction> aggregates,
    EngineFunctions engine) {
  /** Inputs, and nothing else. */
  public static Catalog of(Map<String, ? extends Type> inputs) {
    return new Catalog(Map.copyOf(inputs), Map.of(), List.of(), List.of(), EngineFunctions.NONE);
  }
}
