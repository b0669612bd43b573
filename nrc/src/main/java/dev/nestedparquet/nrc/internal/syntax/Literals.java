package dev.nestedparquet.nrc.internal.syntax;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.Type.Primitive;
import dev.nestedparquet.nrc.internal.core.DecimalConstants;
import dev.nestedparquet.nrc.internal.core.ValueText;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.Token;

/** Reads the values of literal tokens. */
final class Literals {
  private static final Pattern ESCAPE = Pattern.compile("\\\\(u\\p{XDigit}{4}|.)", Pattern.DOTALL);

  private Literals() {}

  static Syntax literal(Token token) {
    Position at = Position.of(token);
    return switch (token.getType()) {
      case NrcLexer.INT -> new Syntax.Literal(at, integer("", token), Primitive.INT);
      case NrcLexer.REAL -> new Syntax.Literal(at, real(token), Primitive.REAL);
      case NrcLexer.STRING -> new Syntax.Literal(at, string(token), Primitive.STRING);
      default ->
          token.getText().equals("null")
              ? new Syntax.Literal(at, null, Primitive.UNKNOWN)
              : new Syntax.Literal(at, token.getText().equals("true"), Primitive.BOOL);
    };
  }

  static Syntax negative(Position sign, Token number) {
    return number.getType() == NrcLexer.INT
        ? new Syntax.Literal(sign, integer("-", number), Primitive.INT)
        : new Syntax.Literal(sign, -real(number), Primitive.REAL);
  }

  private static long integer(String sign, Token token) {
    try {
      return Long.parseLong(sign + token.getText());
    } catch (NumberFormatException e) {
      throw new Fault(
          Position.of(token), "expected an int that fits 64 bits; add .0 to make this a real");
    }
  }

  private static double real(Token token) {
    double value = Double.parseDouble(token.getText());
    if (Double.isInfinite(value)) {
      throw new Fault(Position.of(token), "expected a real of at most " + Double.MAX_VALUE);
    }
    return value;
  }

  /** A string with the name of its type before it. */
  static Syntax typed(Token type, Token text) {
    Position at = Position.of(type);
    return switch (type.getText()) {
      case "date" -> new Syntax.Literal(at, date(text), Primitive.DATE);
      case "timestamp" -> new Syntax.Literal(at, timestamp(text), Primitive.TIMESTAMP);
      default -> decimal(at, text);
    };
  }

  private static Syntax decimal(Position at, Token token) {
    BigDecimal number = ValueText.decimal(string(token));
    if (number == null) {
      throw malformed(token, "a decimal such as \"19.99\"");
    }
    Type.Decimal type =
        DecimalConstants.typeOf(number).orElseThrow(() -> malformed(token, "at most 38 digits"));
    return new Syntax.Literal(at, number.setScale(type.scale()), type);
  }

  private static Instant timestamp(Token token) {
    Instant instant = ValueText.timestamp(string(token));
    if (instant == null) {
      throw malformed(token, ValueText.A_TIMESTAMP);
    }
    return instant;
  }

  private static LocalDate date(Token token) {
    try {
      LocalDate date = LocalDate.parse(string(token));
      if (date.getYear() >= 0 && date.getYear() <= 9999) {
        return date;
      }
    } catch (DateTimeParseException e) {
      throw malformed(token, ValueText.A_DATE);
    }
    throw malformed(token, ValueText.A_DATE);
  }

  private static Fault malformed(Token token, String expected) {
    return new Fault(Position.of(token), "expected " + expected + ", but found " + token.getText());
  }

  private static String string(Token token) {
    String text = token.getText();
    return ESCAPE
        .matcher(text.substring(1, text.length() - 1))
        .replaceAll(escape -> Matcher.quoteReplacement(unescape(escape.group(1), token)));
  }

  private static String unescape(String code, Token token) {
    if (code.length() == 5) {
      return Character.toString(Integer.parseInt(code.substring(1), 16));
    }
    return switch (code) {
      case "n" -> "\n";
      case "r" -> "\r";
      case "t" -> "\t";
      case "\"", "\\" -> code;
      default ->
          throw new Fault(
              Position.of(token),
              "expected one of the escapes \\\" \\\\ \\n \\r \\t \\uXXXX, but found \\" + code);
    };
  }
}
