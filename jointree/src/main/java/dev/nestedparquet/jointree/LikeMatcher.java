package dev.nestedparquet.jointree;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nestedparquet.jointree.internal.function.ExternalFunction;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.ExternalCall;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.ScalarType;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * SQL's LIKE as a regular expression. The kernel compares bytes, and leaves the patterns that
 * escape or count characters to its host; the embedded API has this in place of one.
 *
 * @param flags those of {@link Pattern}
 */
record LikeMatcher(String regex, int flags) implements ExternalFunction {
  static ScanTerm like(ScanTerm text, String pattern) {
    return pattern.contains("_") || pattern.contains("\\")
        ? call(text, new LikeMatcher(regex(pattern), Pattern.DOTALL))
        : Call.known(Operator.LIKE, requireString(text), Coercions.literal(pattern));
  }

  static ScanTerm likeIgnoringCase(ScanTerm text, String pattern) {
    int flags = Pattern.DOTALL | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE;
    return call(text, new LikeMatcher(regex(pattern), flags));
  }

  private static ScanTerm call(ScanTerm text, LikeMatcher matcher) {
    return new ExternalCall(matcher, List.of(requireString(text)), ScalarType.BOOLEAN, true);
  }

  private static ScanTerm requireString(ScanTerm term) {
    ScanTerm text = NullCoercions.orNullOf(ScalarType.STRING, term);
    if (!text.type().equals(ScalarType.STRING)) {
      throw new NestedParquetException(
          "Only a string can match a pattern, but %s is %s.".formatted(text, text.type()));
    }
    return text;
  }

  /** A part between two % takes its first match for good, so the search never backs up over it. */
  private static String regex(String pattern) {
    List<StringBuilder> parts = new ArrayList<>(List.of(new StringBuilder()));
    int[] characters = pattern.codePoints().toArray();
    for (int at = 0; at < characters.length; at++) {
      StringBuilder part = parts.get(parts.size() - 1);
      if (characters[at] == '%') {
        parts.add(new StringBuilder());
      } else if (characters[at] == '_') {
        part.append('.');
      } else {
        if (characters[at] == '\\'
            && (++at == characters.length || "%_\\".indexOf(characters[at]) < 0)) {
          throw new NestedParquetException(
              "In the pattern '"
                  + pattern
                  + "', a backslash must stand before %, _ or a backslash.");
        }
        part.append("\\x{").append(Integer.toHexString(characters[at])).append('}');
      }
    }
    StringBuilder regex = parts.get(0);
    for (int i = 1; i < parts.size(); i++) {
      regex.append(i < parts.size() - 1 ? "(?>.*?" + parts.get(i) + ")" : ".*" + parts.get(i));
    }
    return regex.toString();
  }

  @Override
  public boolean mayGrow() {
    return false;
  }

  @Override
  public Rows open(List<Vector> arguments) {
    Pattern pattern = Pattern.compile(regex, flags);
    Vector text = arguments.get(0);
    return new Rows() {
      @Override
      public void startBatch() {}

      @Override
      public void evaluate(int row, Vector out, int outRow) {
        if (text.nulls()[row]) {
          out.setNull(outRow);
        } else {
          out.values()[outRow] =
              pattern.matcher(new String(text.copyOfBytes(row), UTF_8)).matches() ? 1 : 0;
        }
      }
    };
  }

  @Override
  public String toString() {
    return "like";
  }
}
