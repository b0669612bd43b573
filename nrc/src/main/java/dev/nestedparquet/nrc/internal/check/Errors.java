package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Position;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Words the type errors. */
final class Errors {
  private static final int LONGEST_SHOWN = 200;

  private Errors() {}

  static Fault expected(Position at, String expected, Type found) {
    return new Fault(at, "expected " + expected + ", but found " + describe(found));
  }

  static Fault arity(Syntax.Call call, String expected) {
    return new Fault(
        call.at(),
        "expected %s argument%s for %s, but found %d"
            .formatted(
                expected,
                expected.equals("1") ? "" : "s",
                call.function().text(),
                call.arguments().size()));
  }

  /** An unknown name, with the nearest of the known ones; the earliest wins a tie. */
  static Fault unknown(String kind, Syntax.Name name, List<String> known) {
    String wanted = comparable(name.text());
    LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
    String advice =
        known.stream()
            .min(Comparator.comparingInt(other -> distance.apply(wanted, comparable(other))))
            .map(nearest -> "; did you mean '" + nearest + "'?")
            .orElse("; none is known here");
    return new Fault(name.at(), "unknown " + kind + " '" + shorten(name.text()) + "'" + advice);
  }

  static String describe(Type type) {
    String text = shorten(type.toString());
    if (type instanceof Type.Bag bag) {
      return (bag.ordered() ? "the ordered bag " : "the bag ") + text;
    }
    return type instanceof Type.Tuple ? "the tuple " + text : text;
  }

  private static String comparable(String name) {
    return shorten(name).toLowerCase(Locale.ROOT);
  }

  private static String shorten(String text) {
    return text.length() <= LONGEST_SHOWN ? text : text.substring(0, LONGEST_SHOWN) + "...";
  }
}
