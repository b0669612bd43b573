package dev.nestedparquet.nrc.testing.eval;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The longer functions of strings. */
final class StringFunctions {
  private StringFunctions() {}

  static String substring(String text, long start, long length) {
    int[] all = text.codePoints().toArray();
    long from = start < 0 ? all.length + start : Math.max(0, start - 1);
    StringBuilder part = new StringBuilder();
    for (int i = 0; i < all.length; i++) {
      if (i >= from && i - from < length) {
        part.appendCodePoint(all[i]);
      }
    }
    return part.toString();
  }

  static @Nullable String extract(String text, String pattern, long group) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    return matcher.find() ? matcher.group(Math.toIntExact(group)) : null;
  }

  static List<String> split(String text, String separator) {
    return separator.isEmpty()
        ? text.codePoints().mapToObj(Character::toString).toList()
        : List.of(text.split(Pattern.quote(separator), -1));
  }

  static String join(List<?> pieces, String separator) {
    return pieces.stream()
        .filter(Objects::nonNull)
        .map(String.class::cast)
        .collect(Collectors.joining(separator));
  }

  static Pattern like(String pattern) {
    StringBuilder regex = new StringBuilder();
    boolean escaped = false;
    for (int c : pattern.codePoints().toArray()) {
      boolean special = c == '%' || c == '_' || c == '\\';
      if (escaped && !special) {
        break;
      } else if (escaped || !special) {
        regex.append(Pattern.quote(Character.toString(c)));
        escaped = false;
      } else if (c == '\\') {
        escaped = true;
      } else {
        regex.append(c == '%' ? ".*" : ".");
      }
    }
    if (escaped) {
      throw new IllegalArgumentException("In a pattern, only %, _ or \\ may follow \\: " + pattern);
    }
    return Pattern.compile(regex.toString(), Pattern.DOTALL);
  }
}
