package dev.nestedparquet.cli;

/** Text from a file, as a terminal shows it. */
final class TerminalText {
  /** Pairs of first and last code points that take two cells: East Asian scripts, and emoji. */
  private static final int[] WIDE = {
    0x1100, 0x115F, 0x2E80, 0xA4CF, 0xAC00, 0xD7A3, 0xF900, 0xFAFF, 0xFE30, 0xFE6F, 0xFF00, 0xFF60,
    0xFFE0, 0xFFE6, 0x1F300, 0x1FAFF, 0x20000, 0x3FFFD
  };

  private TerminalText() {}

  /** Spells out control characters, which a terminal would obey. */
  static String escape(String text) {
    int plain = 0;
    while (plain < text.length() && !Character.isISOControl(text.charAt(plain))) {
      plain++;
    }
    if (plain == text.length()) {
      return text;
    }
    StringBuilder escaped = new StringBuilder().append(text, 0, plain);
    for (int index = plain; index < text.length(); index++) {
      char next = text.charAt(index);
      if (Character.isISOControl(next)) {
        escaped.append("\\x%02x".formatted((int) next));
      } else {
        escaped.append(next);
      }
    }
    return escaped.toString();
  }

  /** How many cells the text takes. */
  static int width(String text) {
    int ascii = 0;
    while (ascii < text.length() && text.charAt(ascii) < 0x80) {
      ascii++;
    }
    return ascii + text.substring(ascii).codePoints().map(TerminalText::width).sum();
  }

  private static int width(int codePoint) {
    int type = Character.getType(codePoint);
    if (type == Character.NON_SPACING_MARK
        || type == Character.ENCLOSING_MARK
        || type == Character.FORMAT) {
      return 0;
    }
    for (int range = 0; range < WIDE.length && codePoint >= WIDE[range]; range += 2) {
      if (codePoint <= WIDE[range + 1]) {
        return 2;
      }
    }
    return 1;
  }
}
