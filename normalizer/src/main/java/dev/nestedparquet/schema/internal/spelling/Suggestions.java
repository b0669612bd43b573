package dev.nestedparquet.schema.internal.spelling;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Messages for names that are not known. */
public final class Suggestions {
  private Suggestions() {}

  /** The message for an unknown {@code what}, such as a node; it names the nearest known one. */
  public static String unknown(String what, String name, Collection<String> known) {
    String hint =
        nearest(name, known)
            .map(nearest -> "Did you mean '" + nearest + "'?")
            .orElse("There is none to choose from.");
    return "Unknown %s '%s'. %s".formatted(what, name, hint);
  }

  private static Optional<String> nearest(String name, Collection<String> known) {
    // Of equally near names, one that has all of this one at its end is the likeliest.
    return known.stream()
        .min(
            Comparator.comparingInt((String candidate) -> distance(name, candidate))
                .thenComparing(candidate -> !candidate.endsWith("." + name)));
  }

  /** How unlike two names are. A path that only lacks its first names is near. */
  public static int distance(String name, String candidate) {
    String wanted = name.toLowerCase(Locale.ROOT);
    String whole = candidate.toLowerCase(Locale.ROOT);
    LevenshteinDistance edits = LevenshteinDistance.getDefaultInstance();
    int best = edits.apply(wanted, whole);
    for (int dot = whole.indexOf('.'); dot >= 0; dot = whole.indexOf('.', dot + 1)) {
      best = Math.min(best, 1 + edits.apply(wanted, whole.substring(dot + 1)));
    }
    return best;
  }
}
