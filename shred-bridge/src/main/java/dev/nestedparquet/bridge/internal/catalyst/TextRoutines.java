package dev.nestedparquet.bridge.internal.catalyst;

import dev.nestedparquet.nrc.internal.core.ArgumentRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** What the language does with text and Spark does not. Generated code calls these by name. */
public final class TextRoutines {
  private static final int MAX_PATTERNS = 256;
  private static final Map<String, Pattern> PATTERNS = new ConcurrentHashMap<>();

  private TextRoutines() {}

  public static boolean matches(UTF8String text, UTF8String pattern) {
    return matcher(text, pattern).find();
  }

  public static @Nullable UTF8String extract(UTF8String text, UTF8String pattern, long group) {
    Matcher matcher = matcher(text, pattern);
    int number = ArgumentRules.group(matcher, group);
    return matcher.find() ? UTF8String.fromString(matcher.group(number)) : null;
  }

  public static ArrayData split(UTF8String text, UTF8String separator) {
    String whole = text.toString();
    String mark = separator.toString();
    List<UTF8String> pieces = new ArrayList<>();
    if (mark.isEmpty()) {
      whole.codePoints().forEach(c -> pieces.add(UTF8String.fromString(Character.toString(c))));
    } else {
      int start = 0;
      for (int end = whole.indexOf(mark); end >= 0; end = whole.indexOf(mark, start)) {
        pieces.add(UTF8String.fromString(whole.substring(start, end)));
        start = end + mark.length();
      }
      pieces.add(UTF8String.fromString(whole.substring(start)));
    }
    return new GenericArrayData(pieces.toArray());
  }

  /** The error of a conversion from text. */
  static IllegalArgumentException unreadable(UTF8String text, String expected, String twin) {
    return new IllegalArgumentException(
        "expected %s, but found \"%.200s\"; %s gives null for such text"
            .formatted(expected, text, twin));
  }

  private static Matcher matcher(UTF8String text, UTF8String pattern) {
    String source = pattern.toString();
    Pattern compiled = PATTERNS.get(source);
    if (compiled == null) {
      if (PATTERNS.size() >= MAX_PATTERNS) {
        PATTERNS.clear();
      }
      compiled = ArgumentRules.pattern(source);
      PATTERNS.put(source, compiled);
    }
    return compiled.matcher(text.toString());
  }
}
