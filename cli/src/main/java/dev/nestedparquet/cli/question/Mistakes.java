package dev.nestedparquet.cli.question;

import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Position;
import dev.nestedparquet.schema.NestedParquetException;
import java.util.Collection;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.antlr.v4.runtime.Token;

/** Gives mistakes their place in the text. */
final class Mistakes {
  private Mistakes() {}

  static Fault fault(Token token, String message) {
    return new Fault(new Position(token.getLine(), token.getCharPositionInLine() + 1), message);
  }

  /** Takes a step, and blames this token if the embedded API refuses it. */
  static <T> T at(Token token, Supplier<T> step) {
    try {
      return step.get();
    } catch (NestedParquetException refusal) {
      throw fault(token, String.valueOf(refusal.getMessage()));
    }
  }

  static Fault unknown(String what, Token name, Collection<String> known) {
    return fault(
        name,
        "Unknown %s '%s'. scan has %s; npq sql has more."
            .formatted(what, name.getText(), String.join(", ", new TreeSet<>(known))));
  }
}
