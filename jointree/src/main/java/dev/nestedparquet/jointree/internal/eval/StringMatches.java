package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.plan.Operator;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;

/** Prefix, suffix and substring tests on UTF-8 bytes. */
final class StringMatches {
  private StringMatches() {}

  static void match(Operator operator, Vector text, Vector pattern, int count, Vector out) {
    Logic.passNulls(text, pattern, count, out);
    for (int i = 0; i < count; i++) {
      long whole = text.values()[i];
      long part = pattern.values()[i];
      int first = Vector.start(whole);
      int last = first + Vector.length(whole) - Vector.length(part);
      boolean found =
          first <= last
              && occurs(
                  text.bytes(),
                  operator == Operator.ENDS_WITH ? last : first,
                  operator == Operator.STARTS_WITH ? first : last,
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
    byte lead = pattern[start];
    for (int at = first; at <= last; at++) {
      if (text[at] == lead
          && Arrays.equals(text, at, at + length, pattern, start, start + length)) {
        return true;
      }
    }
    return false;
  }
}
