package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.stream.IntStream;

/** LIKE with a constant pattern in ASCII that escapes nothing. */
final class LikePattern {
  private final byte[] pattern;
  private final boolean countsCharacters;

  private LikePattern(byte[] pattern) {
    this.pattern = pattern;
    countsCharacters = IntStream.range(0, pattern.length).anyMatch(i -> pattern[i] == '_');
  }

  static Step like(Invocation call) {
    Vector text = call.argument(0);
    LikePattern pattern = new LikePattern(call.argument(1).copyOfBytes(0));
    return KernelLoops.mapRuns(
        call,
        row -> {
          long value = text.values()[row];
          if (pattern.countsCharacters && !Texts.isAscii(text.bytes(), value)) {
            call.defer(row);
            return call.result().values()[row];
          }
          return pattern.matches(
                  text.bytes(), Vector.start(value), Vector.start(value) + Vector.length(value))
              ? 1
              : 0;
        });
  }

  /** After a mismatch only the last % needs to take one more byte, and never an earlier one. */
  private boolean matches(byte[] text, int start, int end) {
    int at = start;
    int next = 0;
    int afterWildcard = -1;
    int resume = start;
    while (at < end) {
      if (next < pattern.length && pattern[next] == '%') {
        afterWildcard = ++next;
        resume = at;
        if (next == pattern.length) {
          return true;
        }
      } else if (next < pattern.length && (pattern[next] == text[at] || pattern[next] == '_')) {
        next++;
        at++;
      } else if (afterWildcard >= 0) {
        next = afterWildcard;
        at = ++resume;
      } else {
        return false;
      }
    }
    while (next < pattern.length && pattern[next] == '%') {
      next++;
    }
    return next == pattern.length;
  }
}
