package dev.nestedparquet.nrc.internal.syntax;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.NoViableAltException;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.ATN;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.jspecify.annotations.Nullable;

/** Turns the parser's first complaint into a {@link Fault} that says what was expected. */
final class SyntaxErrors extends BaseErrorListener {
  private static final String OPERATORS =
      "'(\\|\\||&&|[=!<>]=|[<>*/%+.\\[-]|\\+\\+|member|intersect|minus)'";
  private static final Set<String> KEYWORD_FORMS =
      Set.of("for", "if", "let", "some", "all", "repeat", "select");

  @Override
  public void syntaxError(
      Recognizer<?, ?> recognizer,
      Object offending,
      int line,
      int column,
      String message,
      @Nullable RecognitionException cause) {
    Parser parser = (Parser) recognizer;
    Token found = (Token) offending;
    IntervalSet expected = expected(parser, cause);
    Position position = Position.of(found);
    if (found.getType() == Token.EOF && found.getTokenIndex() > 0) {
      Token last = parser.getTokenStream().get(found.getTokenIndex() - 1);
      int length = last.getStopIndex() - last.getStartIndex() + 1;
      position = new Position(last.getLine(), Position.of(last).column() + length);
    }
    throw new Fault(
        position,
        "expected %s, but found %s%s"
            .formatted(describe(expected), describe(found), hint(found, expected)));
  }

  private static IntervalSet expected(Parser parser, @Nullable RecognitionException cause) {
    if (cause instanceof NoViableAltException stuck
        && stuck.getStartToken().getTokenIndex() < stuck.getOffendingToken().getTokenIndex()) {
      // The parser was looking ahead, so its own state is that of an earlier token.
      IntervalSet tokens = new IntervalSet();
      stuck.getDeadEndConfigs().forEach(c -> tokens.addAll(parser.getATN().nextTokens(c.state)));
      tokens.remove(Token.EPSILON);
      return tokens;
    }
    return cause == null ? parser.getExpectedTokens() : cause.getExpectedTokens();
  }

  private static String describe(IntervalSet expected) {
    Set<String> choices = new LinkedHashSet<>();
    IntervalSet rest = expected;
    if (expected.contains(NrcLexer.REAL)) {
      choices.add("an expression");
      rest = rest.subtract(first(NrcParser.RULE_item));
    } else if (first(NrcParser.RULE_field).subtract(expected).isNil()) {
      choices.add("a field name");
      rest = rest.subtract(first(NrcParser.RULE_field));
    } else if (expected.contains(NrcLexer.NAME)) {
      choices.add("a name");
      rest = rest.subtract(first(NrcParser.RULE_name));
    }
    for (int type : rest.toArray()) {
      String name = NrcParser.VOCABULARY.getDisplayName(type);
      choices.add(
          switch (type) {
            case Token.EOF -> "the end of the program";
            case NrcLexer.INT -> "a whole number";
            case NrcLexer.STRING -> "a string";
            default -> name.matches(OPERATORS) ? "an operator" : name;
          });
    }
    List<String> list = List.copyOf(choices);
    int last = list.size() - 1;
    return last < 1
        ? String.join("", list)
        : String.join(", ", list.subList(0, last)) + " or " + list.get(last);
  }

  private static String describe(Token token) {
    if (token.getType() == Token.EOF) {
      return "the end of the program";
    }
    int first = token.getText().codePointAt(0);
    return Character.isISOControl(first) || Character.getType(first) == Character.FORMAT
        ? "the character U+%04X".formatted(first)
        : "'%.40s'".formatted(token.getText());
  }

  private static String hint(Token found, IntervalSet expected) {
    String text = found.getText();
    if (KEYWORD_FORMS.contains(text) && expected.contains(NrcLexer.REAL)) {
      return "; here '" + text + "' needs parentheses around it";
    } else if (first(NrcParser.RULE_keyword).contains(found.getType())
        && expected.contains(NrcLexer.NAME)) {
      return "; as a name, this keyword needs backticks";
    }
    return switch (text) {
      case "=" -> "; compare with == and bind with :=";
      case "and", "AND", "&" -> "; write &&";
      case "or", "OR", "|" -> "; write ||";
      case "'", "‘", "’", "“", "”", "„" -> "; strings stand in plain double quotes";
      case "\"", "`" -> "; it is not closed on this line";
      default -> "";
    };
  }

  /** The tokens that can start a rule. */
  private static IntervalSet first(int rule) {
    ATN atn = NrcParser._ATN;
    return atn.nextTokens(atn.ruleToStartState[rule]);
  }
}
