package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.function.IntToLongFunction;

/** Functions of one string. A part of a string points into the bytes of the whole. */
final class Texts {
  private static final int CASE_BIT = 'a' - 'A';

  private Texts() {}

  static Step length(Invocation call) {
    Vector text = call.argument(0);
    return KernelLoops.mapRuns(call, row -> characters(text.bytes(), text.values()[row]));
  }

  static Step trim(Invocation call) {
    Vector text = call.argument(0);
    return parts(
        call,
        row -> {
          byte[] bytes = text.bytes();
          int start = Vector.start(text.values()[row]);
          int end = start + Vector.length(text.values()[row]);
          while (start < end && bytes[start] == ' ') {
            start++;
          }
          while (start < end && bytes[end - 1] == ' ') {
            end--;
          }
          return Vector.reference(start, end - start);
        });
  }

  static Step substring(Invocation call) {
    Vector text = call.argument(0);
    Vector positions = call.argument(1);
    Vector lengths = call.argument(2);
    return parts(
        call,
        row ->
            substring(
                text.bytes(), text.values()[row], positions.values()[row], lengths.values()[row]));
  }

  /** A part that starts before the text loses the characters that would stand there. */
  private static long substring(byte[] bytes, long whole, long position, long length) {
    int end = Vector.start(whole) + Vector.length(whole);
    long first = position < 0 ? characters(bytes, whole) + position : Math.max(0, position - 1);
    int from = skip(bytes, Vector.start(whole), end, first);
    long kept = length + Math.min(0, first);
    return Vector.reference(from, (kept >= end - from ? end : skip(bytes, from, end, kept)) - from);
  }

  private static Step parts(Invocation call, IntToLongFunction part) {
    Step step = KernelLoops.mapRuns(call, part);
    return count -> {
      step.run(count);
      call.result().borrow(call.argument(0).bytes());
    };
  }

  static Step lower(Invocation call) {
    return changeCase(call, 'A', 'Z');
  }

  static Step upper(Invocation call) {
    return changeCase(call, 'a', 'z');
  }

  /** Beyond ASCII, case depends on the host's tables and settings, so the host changes it. */
  private static Step changeCase(Invocation call, char first, char last) {
    Vector text = call.argument(0);
    Vector out = call.result();
    return KernelLoops.mapRuns(
        call,
        row -> {
          long value = text.values()[row];
          if (!isAscii(text.bytes(), value)) {
            call.defer(row);
            return out.values()[row];
          }
          long copy = out.store(text.bytes(), Vector.start(value), Vector.length(value));
          byte[] bytes = out.bytes();
          for (int at = Vector.start(copy), end = at + Vector.length(copy); at < end; at++) {
            bytes[at] =
                (byte)
                    (bytes[at]
                        ^ (((first - 1 - bytes[at]) & (bytes[at] - last - 1)) >> 31 & CASE_BIT));
          }
          return copy;
        });
  }

  /**
   * The host mends text that is not valid UTF-8 as it splits it, so it gets all that is not ASCII.
   */
  static Step split(Invocation call) {
    Vector text = call.argument(0);
    byte[] delimiter = call.argument(1).copyOfBytes(0);
    Vector out = call.result();
    return KernelLoops.mapRuns(
        call,
        row -> {
          byte[] bytes = text.bytes();
          long value = text.values()[row];
          if (!isAscii(bytes, value)) {
            call.defer(row);
            return out.values()[row];
          }
          int first = Vector.start(out.addElements(0));
          int parts = 0;
          for (int from = Vector.start(value), end = Vector.end(value); from <= end; parts++) {
            int to = find(delimiter, bytes, from, end);
            int place = Vector.start(out.addElements(1));
            out.elements().values()[place] = out.elements().store(bytes, from, to - from);
            from = to + delimiter.length;
          }
          return Vector.reference(first, parts);
        });
  }

  /** Where a delimiter next starts, or else the end. */
  private static int find(byte[] delimiter, byte[] bytes, int from, int end) {
    int found = ByteSearch.find(bytes, from, end, delimiter, 0, delimiter.length);
    return found < 0 ? end : found;
  }

  static boolean isAscii(byte[] bytes, long text) {
    return ByteSearch.isAscii(bytes, Vector.start(text), Vector.end(text));
  }

  private static int characters(byte[] bytes, long text) {
    if (isAscii(bytes, text)) {
      return Vector.length(text);
    }
    int characters = 0;
    for (int at = Vector.start(text), end = at + Vector.length(text);
        at < end;
        at += width(bytes[at])) {
      characters++;
    }
    return characters;
  }

  private static int skip(byte[] bytes, int from, int end, long characters) {
    int at = from;
    for (long left = characters; left > 0 && at < end; left--) {
      at += width(bytes[at]);
    }
    return Math.min(at, end);
  }

  /** Spark goes by the first byte alone, and takes one that starts no character for a whole one. */
  private static int width(byte first) {
    int lead = first & 0xFF;
    return lead < 0xC2 || lead > 0xF4 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  }
}
