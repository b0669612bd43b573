package dev.nestedparquet.nrc.internal.core;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * What a pattern, a group and a unit must be. The checker applies these rules to constants, and the
 * engine to every other value. Each throws an {@link IllegalArgumentException} with its message.
 */
public final class ArgumentRules {
  private static final List<String> UNITS =
      List.of("year", "quarter", "month", "week", "day", "hour", "minute", "second");

  /** A constant argument that breaks its rule. */
  public record Violation(int argument, String message) {}

  private ArgumentRules() {}

  public static Pattern pattern(String text) {
    try {
      return Pattern.compile(text);
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          "expected a regular expression, but found \"%s\": %s".formatted(text, e.getDescription()),
          e);
    }
  }

  /** The number of one of the pattern's groups, where 0 is the whole match. */
  public static int group(Matcher matcher, long group) {
    if (group < 0 || group > matcher.groupCount()) {
      throw new IllegalArgumentException(
          "expected a group from 0 to %d of the pattern \"%s\", but found %d"
              .formatted(matcher.groupCount(), matcher.pattern(), group));
    }
    return (int) group;
  }

  /** A unit of time, in lower case. */
  public static String unit(String text) {
    String unit = text.toLowerCase(Locale.ROOT);
    if (!UNITS.contains(unit)) {
      throw new IllegalArgumentException(
          "expected one of the units %s, but found \"%s\""
              .formatted(String.join(", ", UNITS), text));
    }
    return unit;
  }

  /**
   * The first rule that the constants of a call break.
   *
   * @param constants the value of each argument, or null where it is not known
   */
  public static Optional<Violation> violation(Builtin function, List<@Nullable Object> constants) {
    if (function.failure() != Builtin.Failure.BAD_ARGUMENT
        || !(constants.get(1) instanceof String text)) {
      return Optional.empty();
    }
    int argument = 1;
    try {
      if (function == Builtin.TRUNCATE) {
        unit(text);
      } else {
        Matcher matcher = pattern(text).matcher("");
        argument = 2;
        if (function == Builtin.EXTRACT && constants.get(argument) instanceof Long group) {
          group(matcher, group);
        }
      }
      return Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.of(new Violation(argument, String.valueOf(e.getMessage())));
    }
  }
}
