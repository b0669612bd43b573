package dev.nestedparquet.nrc.internal.core;

import dev.nestedparquet.nrc.Type;
import java.util.List;
import java.util.Optional;

/** The functions of the engine that runs a program, which the program calls as {@code spark.f}. */
public interface EngineFunctions {
  /** A function for arguments of certain types. Only the engine that found it can compute it. */
  interface Resolved {
    String name();

    Type result();
  }

  /** A call that the engine does not take. The message says why. */
  final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Refusal(String message) {
      super(message);
    }
  }

  /** An engine without functions. */
  EngineFunctions NONE = (name, arguments) -> Optional.empty();

  /**
   * Finds a deterministic function of one row, without reading data.
   *
   * @param arguments in which every bag is ordered, and only a bare null is of unknown type
   * @return nothing if no function has this name
   * @throws Refusal if the function is of another kind, or does not take these arguments
   */
  Optional<Resolved> resolve(String name, List<Expr> arguments);

  /** The names to suggest for an unknown one. */
  default List<String> names() {
    return List.of();
  }
}
