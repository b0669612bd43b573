package dev.nestedparquet.scan.internal.file;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.internal.FileFault;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * An open file that holds on to some of its ranges, such as the footer and the indexes, so that
 * none of them is read twice. All of a scan's requests go through it.
 */
public final class CachingFile implements FileSource {
  private static final long MAX_HELD = 32 << 20;

  /** A task that hangs must not hold up the others, nor its own second attempt. */
  private static final int PATIENCE_SECONDS = 5;

  private final FileSource file;
  private final @Nullable Object scan;

  /** By their offsets. They do not overlap. */
  private final TreeMap<Long, byte[]> held = new TreeMap<>();

  private long heldBytes;
  private long bytesRequested;

  /**
   * Takes over a file.
   *
   * @param scan equal for the tasks that may share what they hold; null to share nothing
   */
  CachingFile(FileSource file, @Nullable Object scan) {
    this.file = file;
    this.scan = scan;
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public long length() {
    return file.length();
  }

  @Override
  public boolean isRemote() {
    return file.isRemote();
  }

  /** The bytes that the storage was asked for. */
  long bytesRequested() {
    return bytesRequested;
  }

  /** Whether a range, as a footer may give it, is a part of the file that fits an array. */
  public boolean contains(ByteRange range) {
    return range.start() >= 0
        && range.start() < range.end()
        && range.end() <= length()
        && range.length() <= Integer.MAX_VALUE - 8;
  }

  /** Whether a range can be had without a slow request. */
  public boolean isAtHand(ByteRange range) {
    return !isRemote() || (contains(range) && heldUntil(range.start()) >= range.end());
  }

  /** Where the held bytes from a position on end; the position itself if it is not held. */
  long heldUntil(long position) {
    Map.Entry<Long, byte[]> entry = held.floorEntry(position);
    long end = entry == null ? position : entry.getKey() + entry.getValue().length;
    for (byte[] next = held.get(end); next != null; next = held.get(end)) {
      end += next.length;
    }
    return Math.max(position, end);
  }

  /** Reads what it does not yet hold of these ranges, in one round trip, and holds it. */
  public void hold(Collection<ByteRange> ranges) throws IOException {
    if (heldBytes > MAX_HELD && !missing(ranges).isEmpty()) {
      held.clear();
      heldBytes = 0;
    }
    Map<ByteRange, CompletableFuture<byte[]>> own = new LinkedHashMap<>();
    Map<ByteRange, CompletableFuture<byte[]>> others = new LinkedHashMap<>();
    try {
      for (ByteRange range : missing(ranges)) {
        heldBytes += range.length();
        CompletableFuture<byte[]> result = new CompletableFuture<>();
        CompletableFuture<byte[]> other =
            scan == null
                ? null
                : SharedRanges.claim(new SharedRanges.Key(scan, name(), length(), range), result);
        (other == null ? own : others).put(range, other == null ? result : other);
      }
      for (PendingRange pending : request(List.copyOf(own.keySet()))) {
        byte[] bytes = new byte[pending.range().size()];
        pending.await().get(bytes);
        held.put(pending.range().start(), bytes);
        Objects.requireNonNull(own.get(pending.range())).complete(bytes);
      }
    } finally {
      // Whoever waits for a range that did not arrive reads it for itself.
      own.values().forEach(result -> result.cancel(false));
    }
    for (Map.Entry<ByteRange, CompletableFuture<byte[]>> other : others.entrySet()) {
      held.put(other.getKey().start(), takeOrRead(other.getValue(), other.getKey()));
    }
  }

  private byte[] takeOrRead(Future<byte[]> shared, ByteRange range) throws IOException {
    try {
      return shared.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      throw ReadFailures.interrupted(e);
    } catch (ExecutionException | CancellationException | TimeoutException failedThere) {
      return read(range);
    }
  }

  /** The parts of these ranges that are not held. They do not overlap. */
  private List<ByteRange> missing(Collection<ByteRange> ranges) {
    List<ByteRange> missing = new ArrayList<>();
    long done = 0;
    for (ByteRange range :
        ranges.stream().sorted(Comparator.comparingLong(ByteRange::start)).toList()) {
      for (long from = heldUntil(Math.max(done, range.start()));
          from < range.end();
          from = heldUntil(done)) {
        done = missingUntil(from, range.end());
        missing.add(new ByteRange(from, done));
      }
    }
    return missing;
  }

  private long missingUntil(long position, long limit) {
    Long next = held.higherKey(position);
    return next == null ? limit : Math.min(limit, next);
  }

  /** Asks for ranges in one round trip, with near ones merged. The results are in their order. */
  List<PendingRange> request(List<ByteRange> ranges) throws IOException {
    List<ByteRange> merged =
        RangeRequest.merge(
            ranges.stream().filter(range -> heldUntil(range.start()) < range.end()).toList());
    List<Future<ByteBuffer>> answers = start(merged);
    TreeMap<Long, RangeRequest> requests = new TreeMap<>();
    for (int i = 0; i < merged.size(); i++) {
      requests.put(merged.get(i).start(), new RangeRequest(this, merged.get(i), answers.get(i)));
    }
    List<PendingRange> pending = new ArrayList<>();
    for (ByteRange range : ranges) {
      pending.add(
          heldUntil(range.start()) < range.end()
              ? new PendingRange(
                  range, Objects.requireNonNull(requests.floorEntry(range.start())).getValue())
              : readNow(range));
    }
    return pending;
  }

  /** Reads a range for which the caller would wait anyway. */
  PendingRange readNow(ByteRange range) throws IOException {
    Future<ByteBuffer> bytes = CompletableFuture.completedFuture(ByteBuffer.wrap(read(range)));
    return new PendingRange(range, new RangeRequest(this, range, bytes));
  }

  /** A failure shows when its range is needed and tried again, so that it names the column. */
  private List<Future<ByteBuffer>> start(List<ByteRange> merged) {
    merged.forEach(range -> bytesRequested += range.length());
    try {
      return merged.isEmpty() ? List.of() : file.readRanges(merged);
    } catch (IOException | RuntimeException e) {
      return Collections.nCopies(merged.size(), CompletableFuture.failedFuture(e));
    }
  }

  public byte[] read(ByteRange range) throws IOException {
    byte[] bytes = new byte[range.size()];
    readFully(range.start(), bytes, 0, bytes.length);
    return bytes;
  }

  @Override
  public void readFully(long position, byte[] into, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      long from = position + done;
      Map.Entry<Long, byte[]> entry = held.floorEntry(from);
      int count;
      if (entry != null && from - entry.getKey() < entry.getValue().length) {
        int skipped = (int) (from - entry.getKey());
        count = Math.min(length - done, entry.getValue().length - skipped);
        System.arraycopy(entry.getValue(), skipped, into, offset + done, count);
      } else {
        count = (int) (missingUntil(from, position + length) - from);
        readStored(from, into, offset + done, count);
      }
      done += count;
    }
  }

  /**
   * An unchecked failure of the storage would pass for damage, which a scan may be told to skip.
   */
  private void readStored(long position, byte[] into, int offset, int length) throws IOException {
    bytesRequested += length;
    try {
      file.readFully(position, into, offset, length);
    } catch (FileFault | NestedParquetException worded) {
      throw worded;
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    } catch (RuntimeException e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
