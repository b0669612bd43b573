package dev.nestedparquet.cli.question;

import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Position;
import dev.nestedparquet.schema.NestedParquetException;
import java.util.Collection;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.Interval;

/** Gives mistakes their place in the text. */
final class Mistakes {
  private Mistakes() {}

  static Fault fault(Token token, String message) {
    return new Fault(new Position(token.getLine(), token.getCharPositionInLine() + 1), message);
  }

  /** A part of the text as it was typed, with its spaces. */
  static String textOf(ParserRuleContext part) {
    Interval range = Interval.of(part.start.getStartIndex(), part.stop.getStopIndex());
    return part.start.getInputStream().getText(range);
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
