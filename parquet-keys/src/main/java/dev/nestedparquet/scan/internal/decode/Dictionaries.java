package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.Leaf;
import org.apache.parquet.format.Encoding;

/** Decodes dictionary pages. */
public final class Dictionaries {
  private Dictionaries() {}

  /** The page's entries as the wanted type, and one more that is null. It borrows the page. */
  public static Vector decode(Leaf leaf, Slice page, int entries, ScalarType type) {
    if (entries < 0 || entries > page.length() * 8L / PlainFixedDecoder.minimumBits(leaf)) {
      throw new CorruptDataException(
          "a dictionary of %d bytes claims %d entries".formatted(page.length(), entries));
    }
    Vector dictionary = new Vector(type, entries + 1);
    ValueDecoder.start(leaf, Encoding.PLAIN, page).read(dictionary, entries);
    Conversions.of(leaf, type).apply(dictionary, entries);
    dictionary.writableNulls()[entries] = true;
    return dictionary;
  }
}
