package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.ScalarType;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.expressions.Concat;
import org.apache.spark.sql.catalyst.expressions.ConcatWs;
import org.apache.spark.sql.catalyst.expressions.Contains;
import org.apache.spark.sql.catalyst.expressions.EndsWith;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Length;
import org.apache.spark.sql.catalyst.expressions.Like;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Lower;
import org.apache.spark.sql.catalyst.expressions.StartsWith;
import org.apache.spark.sql.catalyst.expressions.StringSplit;
import org.apache.spark.sql.catalyst.expressions.StringTrim;
import org.apache.spark.sql.catalyst.expressions.Substring;
import org.apache.spark.sql.catalyst.expressions.Upper;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;

/** Spark's functions of strings without a collation. */
final class TextCalls {
  private static final Map<Class<?>, Operator> DIRECT =
      Map.of(
          StartsWith.class, Operator.STARTS_WITH,
          EndsWith.class, Operator.ENDS_WITH,
          Contains.class, Operator.CONTAINS,
          Length.class, Operator.LENGTH,
          Substring.class, Operator.SUBSTRING,
          StringTrim.class, Operator.TRIM,
          Concat.class, Operator.CONCAT,
          ConcatWs.class, Operator.CONCAT_WS);

  /** A short regular expression of ASCII characters without a special meaning, or escaped. */
  private static final Pattern PLAIN_TEXT =
      Pattern.compile("([\\w\\s!\"#%&',/:;<=>@`~-]|\\\\\\p{Punct}){1,64}");

  private TextCalls() {}

  static Optional<ScanTerm> of(Expression expression, TermTranslator terms) {
    Operator direct = DIRECT.get(expression.getClass());
    if (direct != null) {
      return expression.children().isEmpty()
          ? Optional.empty()
          : terms.call(direct, expression, AnsiMode.ON);
    } else if (expression instanceof Lower lower) {
      return terms.callOnChild(Operator.LOWER, lower, lower.child());
    } else if (expression instanceof Upper upper) {
      return terms.callOnChild(Operator.UPPER, upper, upper.child());
    } else if (expression instanceof Like like && isSimple(like)) {
      return terms.callOnChild(
          Operator.LIKE, like, like.left(), (Constant) terms.term(like.right()));
    }
    return Optional.empty();
  }

  /** A split at every occurrence of a pattern that stands for just one text. */
  static Optional<ScanTerm> split(StringSplit split, TermTranslator terms) {
    if (!(split.str().dataType().equals(DataTypes.StringType)
        && split.limit() instanceof Literal limit
        && limit.value() instanceof Integer parts
        && parts <= 0
        && split.regex() instanceof Literal regex
        && regex.value() instanceof UTF8String pattern
        && PLAIN_TEXT.matcher(pattern.toString()).matches())) {
      return Optional.empty();
    }
    byte[] delimiter =
        pattern.toString().replaceAll("\\\\(.)", "$1").getBytes(StandardCharsets.UTF_8);
    return terms.callOnChild(
        Operator.SPLIT, split, split.str(), Constant.ofBytes(ScalarType.STRING, delimiter));
  }

  private static boolean isSimple(Like like) {
    return like.right() instanceof Literal literal
        && literal.value() instanceof UTF8String pattern
        && pattern.toString().chars().allMatch(c -> c < 0x80 && c != like.escapeChar());
  }
}
