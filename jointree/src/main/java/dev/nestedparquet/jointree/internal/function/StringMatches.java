package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;

/** Prefix, suffix and substring tests on UTF-8 bytes. */
final class StringMatches {
  private StringMatches() {}

  /** Where in the text the pattern must stand. */
  private enum Anchor {
    START,
    END,
    ANYWHERE
  }

  static Step startsWith(Invocation call) {
    return count ->
        match(Anchor.START, call.argument(0), call.argument(1), count, call.startWithNulls(count));
  }

  static Step endsWith(Invocation call) {
    return count ->
        match(Anchor.END, call.argument(0), call.argument(1), count, call.startWithNulls(count));
  }

  static Step contains(Invocation call) {
    return count ->
        match(
            Anchor.ANYWHERE, call.argument(0), call.argument(1), count, call.startWithNulls(count));
  }

  private static void match(Anchor anchor, Vector text, Vector pattern, int count, Vector out) {
    for (int i = 0; i < count; i++) {
      long whole = text.values()[i];
      long part = pattern.values()[i];
      int first = Vector.start(whole);
      int last = first + Vector.length(whole) - Vector.length(part);
      boolean found =
          first <= last
              && occurs(
                  text.bytes(),
                  anchor == Anchor.END ? last : first,
                  anchor == Anchor.START ? first : last,
                  pattern.bytes(),
                  part);
      out.values()[i] = found ? 1 : 0;
    }
  }

  /** Whether the part starts anywhere from {@code first} to {@code last}. */
  private static boolean occurs(byte[] text, int first, int last, byte[] pattern, long part) {
    int start = Vector.start(part);
    int length = Vector.length(part);
    if (length == 0) {
      return true;
    }
    return first == last
        ? Arrays.equals(text, first, first + length, pattern, start, start + length)
        : ByteSearch.find(text, first, last + length, pattern, start, start + length) >= 0;
  }
}
