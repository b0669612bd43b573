package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.scan.internal.SortedSlots;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs an ancestor's filters ahead of its descendants, to find the next record that passes. */
final class Lookahead {
  private final Supplier<RowSource> opener;
  private final long endRecord;
  private @Nullable RowSource source;
  private long[] records = {};
  private int count;
  private long asked;

  /** The source, which is opened on first use, gives the ancestor rows that pass. */
  Lookahead(Supplier<RowSource> opener, long endRecord) {
    this.opener = opener;
    this.endRecord = endRecord;
  }

  /** A record from this one on, before which none passes. */
  long firstFrom(long record) {
    if (record < asked) {
      // A product went back over rows; this only goes forward.
      return record;
    }
    asked = record;
    if (source == null) {
      source = opener.get();
      records = source.slots(Occurrence.ROOT);
    }
    while (count != RowSource.END) {
      int index = SortedSlots.firstAtLeast(records, 0, count, record);
      if (index < count) {
        return records[index];
      }
      source.skipTo(record);
      count = source.next();
    }
    return Math.max(record, endRecord);
  }
}
