package dev.nestedparquet.cli.question;

import java.util.Locale;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Stops at the parser's first complaint, with a hint for the usual slips. */
final class ScanSqlErrors extends BaseErrorListener {
  private static final Pattern KEYWORD = Pattern.compile("'[a-z]+'");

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
    String what = found.getType() == Token.EOF ? "end" : "'%.40s'".formatted(found.getText());
    throw Mistakes.fault(found, "Unexpected " + what + "." + hint(parser, found));
  }

  private static String hint(Parser parser, Token found) {
    Token previous = parser.getTokenStream().get(Math.max(0, found.getTokenIndex() - 1));
    if (previous.getTokenIndex() == 0 && previous.getText().equalsIgnoreCase("where")) {
      return " Leave out WHERE.";
    }
    boolean inAggregates = parser.getRuleInvocationStack().contains("aggregates");
    boolean inExpression = parser.getRuleInvocationStack().contains("expression");
    String hint =
        switch (found.getText().toLowerCase(Locale.ROOT)) {
          case "'", "\"", "`" -> " This quote is not closed.";
          case "‘", "’", "“", "”", "„" -> " Strings stand in plain quotes: 'text'.";
          case "&", "!" -> " Write AND, OR or NOT.";
          case "|" -> " Write OR; to join strings, use npq sql.";
          case ":" -> " A time stands in single quotes; for a cast, use npq sql.";
          case "as" -> isInCast(parser, found) ? " For a cast, use npq sql." : "";
          case "[" -> " To use the elements of a list, flatten it.";
          case "distinct" ->
              previous.getText().equals("(")
                  ? " For distinct values, use --group-by."
                  : " Compare with <> and IS NULL, or use npq sql.";
          default -> "";
        };
    if (!hint.isEmpty()) {
      return hint;
    }
    if (inAggregates && !inExpression) {
      return " Write aggregates like: count(*), sum(price * 2) AS total";
    }
    if (previous.getType() == ScanSqlLexer.LIKE || previous.getType() == ScanSqlLexer.ILIKE) {
      return " A pattern is a string, such as 'a%'.";
    } else if (found.getText().equals("*") && previous.getText().equals("(")) {
      return " Aggregates go in --aggregate; to filter by one, use npq sql.";
    } else if (isKeyword(found)
        || (found.getType() == ScanSqlLexer.NAME && previous.getType() == ScanSqlLexer.NAME)) {
      return " A name that is a keyword or has a space stands in backticks.";
    }
    return "";
  }

  private static boolean isInCast(Parser parser, Token found) {
    String before = parser.getTokenStream().getText(parser.getTokenStream().get(0), found);
    return before.toLowerCase(Locale.ROOT).contains("cast(");
  }

  private static boolean isKeyword(Token token) {
    String spelling = ScanSqlLexer.VOCABULARY.getLiteralName(token.getType());
    return spelling != null && KEYWORD.matcher(spelling).matches();
  }
}
