package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.internal.FileFault;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.Collections;

/**
 * Takes out of a page's repetition levels those of fields that are marked as repeated but are read
 * as optional. With the stored level 2 taken out:
 *
 * <pre>
 *   stored   0  3  1  3  3  0
 *   read     0  2  1  2  2  0      a stored 2 would be a second value, and is refused
 * </pre>
 */
public final class SingularLevels {
  private SingularLevels() {}

  public static Slice remove(Slice stored, Leaf leaf, int count) {
    HybridDecoder decoder = new HybridDecoder("repetition level");
    decoder.startLevels(stored, leaf.storedMaxRepetition());
    int[] level = new int[1];
    return LegacyLevels.encode(
        leaf.maxRepetition(),
        count,
        () -> {
          decoder.read(level, 1);
          int place = Collections.binarySearch(leaf.singularLevels(), level[0]);
          if (place >= 0) {
            throw new FileFault(
                Code.SCHEMA_MISMATCH,
                "a repeated field holds several values where the schema has one");
          }
          int singularBelow = -place - 1;
          return level[0] - singularBelow;
        });
  }
}
