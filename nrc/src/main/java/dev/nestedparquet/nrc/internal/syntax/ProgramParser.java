package dev.nestedparquet.nrc.internal.syntax;

import java.util.Optional;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;

/** Parses a program, and stops at its first error. */
public final class ProgramParser extends NrcParser {
  /** How deep expressions and patterns may lie within one another. */
  public static final int MAX_NESTING = 128;

  private int nesting;

  private ProgramParser(TokenStream tokens) {
    super(tokens);
    removeErrorListeners();
    addErrorListener(new SyntaxErrors());
    getInterpreter().setPredictionMode(PredictionMode.SLL);
  }

  /** Gives the program's syntax tree, or throws a {@link Fault}. */
  public static Syntax.Script parse(ProgramText source) {
    NrcLexer lexer = new NrcLexer(CharStreams.fromString(source.text()));
    return new SyntaxBuilder().script(new ProgramParser(new CommonTokenStream(lexer)).program());
  }

  /** The literal that the text spells, if it is one and nothing else. */
  public static Optional<Syntax.Literal> parseLiteral(String text) {
    try {
      Syntax.Script script = parse(ProgramText.of(text));
      return script.statements().isEmpty() && script.result() instanceof Syntax.Literal literal
          ? Optional.of(literal)
          : Optional.empty();
    } catch (Fault notAProgram) {
      return Optional.empty();
    }
  }

  /** The refusal of a program that nests past {@link #MAX_NESTING}. */
  public static Fault tooDeep(Position position) {
    return new Fault(
        position,
        "the program nests deeper than the limit of %d levels; move a part into an assignment"
            .formatted(MAX_NESTING));
  }

  @Override
  public void enterRule(ParserRuleContext context, int state, int rule) {
    if (nests(context) && ++nesting > MAX_NESTING) {
      throw tooDeep(Position.of(getCurrentToken()));
    }
    super.enterRule(context, state, rule);
  }

  @Override
  public void exitRule() {
    if (nests(getContext())) {
      nesting--;
    }
    super.exitRule();
  }

  private static boolean nests(ParserRuleContext context) {
    return context.getRuleIndex() == RULE_expr || context.getRuleIndex() == RULE_pattern;
  }
}
