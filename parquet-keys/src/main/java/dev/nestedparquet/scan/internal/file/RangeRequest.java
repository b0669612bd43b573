package dev.nestedparquet.scan.internal.file;

import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** One request to the storage, for one or more wanted ranges that lie near each other. */
final class RangeRequest {
  /** Several requests of this size arrive sooner than one large one. */
  static final int MAX_BYTES = 8 << 20;

  private static final int FREE_GAP = 1 << 10;
  private static final int MAX_GAP = 256 << 10;

  /** The larger gaps that a request reads over add at most one byte for so many wanted ones. */
  private static final int WANTED_PER_WASTED = 16;

  /** A client can lose a request without failing it. */
  private static final int PATIENCE_MINUTES = 5;

  private static final System.Logger LOG = System.getLogger(RangeRequest.class.getName());

  private final FileSource file;
  private final ByteRange range;
  private final Future<ByteBuffer> answer;
  private @Nullable ByteBuffer bytes;

  RangeRequest(FileSource file, ByteRange range, Future<ByteBuffer> answer) {
    this.file = file;
    this.range = range;
    this.answer = answer;
  }

  /** The ranges to request for these, in rising order. Each of these lies within one of them. */
  static List<ByteRange> merge(Collection<ByteRange> wanted) {
    List<ByteRange> merged = new ArrayList<>();
    long wasted = 0;
    for (ByteRange next :
        wanted.stream().sorted(Comparator.comparingLong(ByteRange::start)).toList()) {
      if (!merged.isEmpty()) {
        ByteRange last = merged.get(merged.size() - 1);
        ByteRange joined = new ByteRange(last.start(), Math.max(last.end(), next.end()));
        long gap = next.start() - last.end();
        boolean near =
            gap <= FREE_GAP
                || (gap <= MAX_GAP && (wasted + gap) * WANTED_PER_WASTED <= joined.length());
        if (gap < 0 || (near && joined.length() <= MAX_BYTES)) {
          merged.set(merged.size() - 1, joined);
          wasted += Math.max(0, gap);
          continue;
        }
      }
      merged.add(next);
      wasted = 0;
    }
    return merged;
  }

  /** Waits for a part of the range. The buffer has an array, and the part from its index 0 on. */
  ByteBuffer await(ByteRange part) throws IOException {
    if (bytes == null) {
      bytes = answered().orElse(null);
    }
    if (bytes == null) {
      byte[] again = new byte[range.size()];
      file.readFully(range.start(), again, 0, again.length);
      bytes = ByteBuffer.wrap(again);
    }
    return bytes.slice((int) (part.start() - range.start()), part.size());
  }

  /** Empty if the request failed. Clients retry plain reads, but often not vectored ones. */
  private Optional<ByteBuffer> answered() throws IOException {
    try {
      ByteBuffer given = answer.get(PATIENCE_MINUTES, TimeUnit.MINUTES).slice();
      if (given.remaining() == range.length()) {
        return Optional.of(
            given.hasArray() ? given : ByteBuffer.allocate(range.size()).put(given).flip());
      }
    } catch (InterruptedException e) {
      throw ReadFailures.interrupted(e);
    } catch (ExecutionException | TimeoutException | CancellationException e) {
      if (e.getCause() instanceof IOException cause
          && ReadFailures.code(cause) == Code.INTERRUPTED) {
        throw cause;
      }
      LOG.log(System.Logger.Level.DEBUG, () -> "Reading " + file.name() + " again", e);
    }
    return Optional.empty();
  }
}
