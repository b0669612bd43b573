package dev.nestedparquet.datasets;

import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;

/** Made-up text: words of two to four letters and digits, of which a few are very common. */
final class Words {
  private Words() {}

  /** At least one word, and about {@code mean} on average. */
  static String text(SplittableRandom random, int mean) {
    return text(random, mean, List.of(), 0);
  }

  /** The same, where each word is one of the keywords with this probability. */
  static String text(SplittableRandom random, int mean, List<String> keywords, double probability) {
    StringJoiner text = new StringJoiner(" ");
    for (int left = 1 + random.nextInt(2 * mean); left > 0; left--) {
      text.add(
          probability > 0 && random.nextDouble() < probability
              ? keywords.get(random.nextInt(keywords.size()))
              : Integer.toString(400 + random.nextInt(1 << random.nextInt(4, 17)), 36));
    }
    return text.toString();
  }
}
