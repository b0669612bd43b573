package dev.nestedparquet.scan.internal.page;

import dev.nestedparquet.scan.internal.file.ByteRange;
import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.ChunkInput;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.parquet.format.OffsetIndex;
import org.jspecify.annotations.Nullable;

/**
 * Where the data pages of a chunk lie, by its indexes. The offset index gives each page's bytes and
 * first record. Within a list, a page's slots take the column index's counts of repetition levels:
 *
 * <pre>
 *   repetition              0  2  1  0 | 0  1  1 | 0  2      pages end at the bars
 *   entries of level 0 1 2     2 1 1   |  1 2 0  | 1 0 1
 *   slots before, by level     0 0 0   |  2 3 4  | 3 6 7
 * </pre>
 *
 * <p>Older writers leave those counts out, and then only the pages' headers tell.
 */
public final class PageMap {
  /** So few bytes cost nothing beside the request that their absence may cause. */
  private static final int CHEAP_BYTES = 4 << 10;

  private final ByteRange chunk;
  private final boolean repeated;

  /** Of each page; the offsets also of the end. */
  private final long[] offsets;

  private final long[] firstRecords;

  /** By level, then by page, with the total last; null if the indexes do not tell. */
  private final long @Nullable [][] slotsBefore;

  private PageMap(
      ByteRange chunk,
      boolean repeated,
      long[] offsets,
      long[] firstRecords,
      long @Nullable [][] slotsBefore) {
    this.chunk = chunk;
    this.repeated = repeated;
    this.offsets = offsets;
    this.firstRecords = firstRecords;
    this.slotsBefore = slotsBefore;
  }

  /**
   * The map, unless the pages of the index do not fill the chunk.
   *
   * @param firstRecords those of the index, which rise
   * @param repetitions for each page, its entries of each level; empty if that is not known
   */
  public static Optional<PageMap> of(
      Leaf leaf, ChunkInfo chunk, OffsetIndex index, long[] firstRecords, List<Long> repetitions) {
    long[] offsets = new long[firstRecords.length + 1];
    offsets[0] = index.getPage_locations().get(0).getOffset();
    for (int i = 0; i < firstRecords.length; i++) {
      var page = index.getPage_locations().get(i);
      if (page.getOffset() != offsets[i] || page.getCompressed_page_size() <= 0) {
        return Optional.empty();
      }
      offsets[i + 1] = offsets[i] + page.getCompressed_page_size();
    }
    if (offsets[0] < chunk.offset() || offsets[firstRecords.length] != chunk.range().end()) {
      return Optional.empty();
    }
    return Optional.of(
        new PageMap(
            chunk.range(),
            leaf.maxRepetition() > 0,
            offsets,
            firstRecords,
            slotsBefore(leaf, chunk, firstRecords, repetitions)));
  }

  private static long @Nullable [][] slotsBefore(
      Leaf leaf, ChunkInfo chunk, long[] firstRecords, List<Long> repetitions) {
    int pages = firstRecords.length;
    int levels = leaf.maxRepetition() + 1;
    if (levels == 1) {
      long[] records = Arrays.copyOf(firstRecords, pages + 1);
      records[pages] = chunk.slots();
      return new long[][] {records};
    }
    if (repetitions.size() != (long) pages * levels
        || !leaf.singularLevels().isEmpty()
        || repetitions.stream().anyMatch(count -> count < 0 || count > Integer.MAX_VALUE)) {
      return null;
    }
    long[][] before = new long[levels][pages + 1];
    for (int page = 0; page < pages; page++) {
      long slots = 0;
      for (int level = 0; level < levels; level++) {
        slots += repetitions.get(page * levels + level);
        before[level][page + 1] = before[level][page] + slots;
      }
    }
    boolean agrees =
        before[levels - 1][pages] == chunk.slots()
            && Arrays.equals(before[0], 0, pages, firstRecords, 0, pages);
    return agrees ? before : null;
  }

  /**
   * The rising ranges of bytes that it takes to read some records.
   *
   * @param records the start of each range of records, and the end that it stops before
   */
  public List<ByteRange> bytesOf(long[] records) {
    BitSet wanted = new BitSet();
    for (int i = 0; i < records.length; i += 2) {
      int first = lastAtMost(firstRecords, firstRecords.length, records[i]);
      int end = lastAtMost(firstRecords, firstRecords.length, records[i + 1] - 1) + 1;
      // Only the next record's first entry shows that a list has ended.
      if (repeated && end < firstRecords.length && firstRecords[end] == records[i + 1]) {
        long cheap = Math.max(CHEAP_BYTES, (offsets[end] - offsets[first]) / 8);
        end += page(end).length() <= cheap ? 1 : 0;
      }
      int afterLast = wanted.length();
      boolean near = afterLast > 0 && offsets[first] - offsets[afterLast] <= CHEAP_BYTES;
      wanted.set(near ? Math.min(first, afterLast) : first, end);
    }
    List<ByteRange> ranges = new ArrayList<>(List.of(new ByteRange(chunk.start(), offsets[0])));
    for (int page = 0; page < wanted.length(); ) {
      if (wanted.get(page)) {
        int end = wanted.nextClearBit(page);
        ranges.add(new ByteRange(offsets[page], offsets[end]));
        page = end;
      } else {
        if (!knowsSlots()) {
          ranges.add(
              ByteRange.of(offsets[page], Math.min(ChunkInput.HEADER_BYTES, page(page).length())));
        }
        page++;
      }
    }
    return ranges;
  }

  boolean knowsSlots() {
    return slotsBefore != null;
  }

  /** Whether something lies before the first data page. */
  boolean hasDictionary() {
    return offsets[0] > chunk.start();
  }

  /** A page's bytes, with its header. */
  ByteRange page(int index) {
    return new ByteRange(offsets[index], offsets[index + 1]);
  }

  /** The column's slots in the pages before one. */
  long firstSlot(int page) {
    long[][] before = Objects.requireNonNull(slotsBefore);
    return before[before.length - 1][page];
  }

  /** The page in which a slot of the node at a level starts. */
  int pageOf(int level, long slot) {
    return lastAtMost(Objects.requireNonNull(slotsBefore)[level], firstRecords.length, slot);
  }

  /** For each level, the slots that start before a page. */
  long[] slotsBefore(int page) {
    return Arrays.stream(Objects.requireNonNull(slotsBefore)).mapToLong(of -> of[page]).toArray();
  }

  /** The index of the last value that is at most the key. The values rise strictly. */
  private static int lastAtMost(long[] values, int count, long key) {
    int found = Arrays.binarySearch(values, 0, count, key);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }
}
