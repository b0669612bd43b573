package dev.nestedparquet.cli.question;

import dev.nestedparquet.jointree.Term;
import dev.nestedparquet.jointree.internal.plan.TimeLiterals;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.antlr.v4.runtime.Token;

/** The values of literals, with the types that Spark SQL gives them. */
final class SqlLiterals {
  private static final Map<String, Function<String, Object>> TYPES =
      Map.of(
          "date", TimeLiterals::date,
          "time", TimeLiterals::time,
          "timestamp", TimeLiterals::timestamp,
          "timestamp_ntz", TimeLiterals::timestamp,
          "double", Double::valueOf,
          "x", HexFormat.of()::parseHex);

  private SqlLiterals() {}

  /** A number without its sign, and the sign, which may be empty. */
  static Term number(Token number, String sign) {
    String text = sign + number.getText();
    if (number.getType() == ScanSqlLexer.DOUBLE) {
      double value = Double.parseDouble(text);
      if (Double.isInfinite(value)) {
        throw Mistakes.fault(number, text + " is too large for a double.");
      }
      return Term.value(value);
    }
    if (number.getType() == ScanSqlLexer.INTEGER) {
      BigInteger value = new BigInteger(text);
      if (value.bitLength() < Integer.SIZE) {
        return Term.value(value.intValue());
      } else if (value.bitLength() < Long.SIZE) {
        return Term.value(value.longValue());
      }
    }
    return Mistakes.at(number, () -> Term.decimal(new BigDecimal(text)));
  }

  /** A string after the name of its type, such as {@code DATE '2024-01-31'}. */
  static Term typed(Token type, Token string) {
    String name = type.getText().toLowerCase(Locale.ROOT);
    Function<String, Object> parser = TYPES.get(name);
    if (parser == null) {
      throw Mistakes.fault(
          string,
          "Expected an operator before this string. Only DATE, TIME, TIMESTAMP, DOUBLE and X give one a type.");
    }
    try {
      return Mistakes.at(string, () -> Term.value(parser.apply(unquote(string))));
    } catch (IllegalArgumentException malformed) {
      String wanted =
          name.equals("x") ? "pairs of hexadecimal digits" : "a number, NaN or Infinity";
      throw Mistakes.fault(string, "Expected " + wanted + ".");
    }
  }

  static String name(Token name) {
    return name.getType() == ScanSqlLexer.BACKTICKED ? unquote(name) : name.getText();
  }

  /** The text between quotes of any kind, in which a doubled quote stands for one. */
  static String unquote(Token token) {
    String text = token.getText();
    String quote = text.substring(0, 1);
    return text.substring(1, text.length() - 1).replace(quote + quote, quote);
  }
}
