package dev.nestedparquet.scan.internal.snappy;

import static dev.nestedparquet.scan.internal.snappy.SnappyFormat.DECLINED;

/**
 * Passes over {@linkplain SnappyFormat Snappy's elements} without expanding them.
 *
 * <p>Each tag tells where the next one is, and waiting for that takes as long as expanding would.
 * So four stretches of the input are walked at once, each as if a tag stood at its start. A wrong
 * guess soon lands on a true tag, and is right from there on. The true walk then only has to go on
 * until it meets the guessed one:
 *
 * <pre>
 *   stretch starts   v
 *   guessed tags     x . x . . . x . . x . x . . . x
 *   true tags        . . . x . . x                     they meet, and the rest is known
 * </pre>
 *
 * <p>A walk is one long: its position in the lower half, and the bytes that it has expanded to in
 * the upper.
 */
final class SnappySkipper {
  private static final int STRETCH = 2048;
  private static final int STRETCHES = 4;

  /**
   * What a guessed walk counts for a long literal, whose length is not in its tag. It is more than
   * any stretch expands to, and so shows that the walk is of no use.
   */
  private static final long UNKNOWN = 1 << 18;

  /** A guessed walk's last step may take it this far beyond its stretch. */
  private static final int MAX_STEP = 64;

  /** By tag, what an element adds to a walk. */
  private static final long[] STEPS = steps();

  private final byte[] in;
  private final int end;

  // Damage may put a position far beyond the end.
  private long position;
  private long passed;

  private SnappySkipper(byte[] in, int from, int end) {
    this.in = in;
    this.end = end;
    position = from;
  }

  /** Where the elements end that give the next {@code size} bytes. Declines if none ends there. */
  static int skip(byte[] in, int from, int end, int size) {
    SnappySkipper skipper = new SnappySkipper(in, from, end);
    skipper.approach(size);
    while (skipper.passed < size && skipper.position < end) {
      skipper.step();
    }
    return skipper.passed == size && skipper.position <= end ? (int) skipper.position : DECLINED;
  }

  /** Goes as far as it can in long strides, without passing more than {@code size} bytes. */
  private void approach(int size) {
    while (position < end - STRETCHES * STRETCH - MAX_STEP) {
      long positionBefore = position;
      long passedBefore = passed;
      if (SnappyFormat.isLongLiteral(in[(int) position] & 0xFF)) {
        step();
      } else {
        walkStretches((int) position);
      }
      if (passed > size) {
        position = positionBefore;
        passed = passedBefore;
        return;
      }
    }
  }

  private void walkStretches(int from) {
    long first = from;
    long second = first + STRETCH;
    long third = second + STRETCH;
    long fourth = third + STRETCH;
    while ((int) first < from + STRETCH
        && (int) second < from + 2 * STRETCH
        && (int) third < from + 3 * STRETCH
        && (int) fourth < from + 4 * STRETCH) {
      first = guessedStep(first);
      second = guessedStep(second);
      third = guessedStep(third);
      fourth = guessedStep(fourth);
    }
    follow(from, first);
    follow(from + STRETCH, second);
    follow(from + 2 * STRETCH, third);
    follow(from + 3 * STRETCH, fourth);
  }

  /** Goes at least as far as a guessed walk did; in one jump, from where the two meet. */
  private void follow(int start, long reached) {
    long guessed = start;
    while (position < (int) reached) {
      if ((int) guessed < position) {
        guessed = guessedStep(guessed);
      } else if ((int) guessed == position && (reached - guessed) >>> Integer.SIZE < UNKNOWN) {
        position = (int) reached;
        passed += (reached - guessed) >>> Integer.SIZE;
      } else {
        step();
      }
    }
  }

  private long guessedStep(long walk) {
    return walk + STEPS[in[(int) walk] & 0xFF];
  }

  private void step() {
    int tag = in[(int) position++] & 0xFF;
    int operandBytes = SnappyFormat.operandBytes(tag);
    boolean hasLength = SnappyFormat.isLongLiteral(tag) && operandBytes <= end - position;
    long length =
        SnappyFormat.length(
            tag, hasLength ? SnappyFormat.operand(in, (int) position, operandBytes) : 0);
    position += operandBytes + (SnappyFormat.isLiteral(tag) ? length : 0);
    passed += length;
  }

  private static long[] steps() {
    long[] steps = new long[SnappyFormat.TAGS];
    for (int tag = 0; tag < steps.length; tag++) {
      long length = SnappyFormat.length(tag, 0);
      long taken = 1 + (SnappyFormat.isLiteral(tag) ? length : SnappyFormat.operandBytes(tag));
      steps[tag] = (SnappyFormat.isLongLiteral(tag) ? UNKNOWN : length) << Integer.SIZE | taken;
    }
    return steps;
  }
}
