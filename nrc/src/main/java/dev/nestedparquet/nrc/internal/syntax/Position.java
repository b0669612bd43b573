package dev.nestedparquet.nrc.internal.syntax;

import java.io.Serializable;
import org.antlr.v4.runtime.Token;

/** A place in a program. Lines and columns count from 1, and columns count code points. */
public record Position(int line, int column) implements Serializable {
  static Position of(Token token) {
    return new Position(token.getLine(), token.getCharPositionInLine() + 1);
  }
}
