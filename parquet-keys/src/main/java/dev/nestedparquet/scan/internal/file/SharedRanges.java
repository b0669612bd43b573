package dev.nestedparquet.scan.internal.file;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The footers and indexes that tasks in this JVM have read lately, for the other tasks of the same
 * scan. The oldest go when there are too many, so nobody has to say that a scan has ended.
 */
final class SharedRanges {
  private static final long MAX_BYTES = 16 << 20;
  private static final int ENTRY_OVERHEAD = 512;

  private static final Map<Key, CompletableFuture<byte[]>> ENTRIES =
      new LinkedHashMap<>(16, 0.75f, true);
  private static long bytes;

  /** A range of a file, as one scan sees it. */
  record Key(Object scan, String file, long fileLength, ByteRange range) {
    long weight() {
      return range.length() + ENTRY_OVERHEAD;
    }
  }

  private SharedRanges() {}

  /** Another task's result for a key; or else null, and the caller must complete its own. */
  static synchronized @Nullable CompletableFuture<byte[]> claim(
      Key key, CompletableFuture<byte[]> own) {
    CompletableFuture<byte[]> other = ENTRIES.get(key);
    if (other != null && !other.isCancelled()) {
      return other;
    }
    bytes += ENTRIES.put(key, own) == null ? key.weight() : 0;
    for (Iterator<Key> oldest = ENTRIES.keySet().iterator(); bytes > MAX_BYTES; ) {
      bytes -= oldest.next().weight();
      oldest.remove();
    }
    return null;
  }
}
