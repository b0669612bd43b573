package dev.nestedparquet.scan.internal.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A column chunk of a remote file. The ranges that the scan expects to read are cut into blocks,
 * and a window of those is requested ahead of the reader:
 *
 * <pre>
 *   block   0  1 | 2  3  4  5 | 6  7
 *           gone | ^ reader     not yet requested
 * </pre>
 *
 * <p>The plan only saves time. Bytes outside it, or behind the window, are read when they are
 * needed.
 */
public final class RemoteChunk extends ChunkInput {

  private static final int BLOCKS_IN_WINDOW = 4;
  private static final int MIN_UNPLANNED = 1 << 10;

  private final CachingFile file;
  private final BufferPool pool;
  private final ReadAhead readAhead;

  private final List<ByteRange> blocks = new ArrayList<>();
  private final Map<Integer, PendingRange> requested = new HashMap<>();

  /** For each block, and for the end, the bytes of the blocks before it. */
  private long[] bytesBefore = {0};

  private long windowBytes;

  /** The furthest block that was read, and the first that is yet to be requested. */
  private int reached;

  private int unrequested;

  private @Nullable PendingRange unplanned;

  /** Where a page that lies in several blocks is put together. */
  private byte[] joined = new byte[0];

  RemoteChunk(CachingFile file, BufferPool pool, ReadAhead readAhead, ByteRange chunk) {
    super(chunk.start(), chunk.end());
    this.file = file;
    this.pool = pool;
    this.readAhead = readAhead;
  }

  /** Takes the rising ranges that will be read, and how many bytes it may hold of them. */
  void plan(List<ByteRange> ranges, long window, long minBlock) {
    windowBytes = window;
    long size = Math.min(RangeRequest.MAX_BYTES, Math.max(minBlock, window / BLOCKS_IN_WINDOW));
    for (ByteRange range : ranges) {
      for (long from = range.start(); from < range.end(); from += size) {
        blocks.add(new ByteRange(from, Math.min(range.end(), from + size)));
      }
    }
    bytesBefore = new long[blocks.size() + 1];
    for (int i = 0; i < blocks.size(); i++) {
      bytesBefore[i + 1] = bytesBefore[i] + blocks.get(i).length();
    }
  }

  /** Moves the window up to the reader, and returns the blocks that are new in it. */
  List<ByteRange> advance() {
    if (unrequested == blocks.size()) {
      return List.of();
    }
    // The block before stays, as the readers of levels and of values are a little apart.
    requested.keySet().removeIf(block -> block < reached - 1);
    int first = Math.max(unrequested, reached);
    unrequested = Math.max(first, reached + 1);
    while (unrequested < blocks.size() && bytesAhead(unrequested + 1) <= windowBytes) {
      unrequested++;
    }
    return blocks.subList(first, unrequested);
  }

  /** Takes the requests for the blocks that {@link #advance} returned. */
  void receive(List<PendingRange> pending) {
    for (int i = 0; i < pending.size(); i++) {
      requested.put(unrequested - pending.size() + i, pending.get(i));
    }
  }

  private long bytesAhead(int endBlock) {
    return bytesBefore[endBlock] - bytesBefore[reached];
  }

  @Override
  void buffer(long position, int length, long jumped) throws IOException {
    buffered = 0;
    bufferedFrom = position;
    base = 0;
    for (int done = 0; done < length; ) {
      PendingRange piece = pieceAt(position + done, length - done);
      ByteBuffer arrived = piece.await();
      if (done == 0 && piece.range().end() >= position + length) {
        bytes = arrived.array();
        base = arrived.arrayOffset();
        bufferedFrom = piece.range().start();
        buffered = piece.range().size();
        return;
      }
      if (joined.length < length) {
        pool.giveBack(joined);
        joined = pool.take(length);
      }
      int count = (int) Math.min(length - done, piece.range().end() - position - done);
      arrived.get((int) (position + done - piece.range().start()), joined, done, count);
      done += count;
    }
    bytes = joined;
    buffered = length;
  }

  private PendingRange pieceAt(long position, int wanted) throws IOException {
    int next = firstBlockEndingAfter(position);
    if (next == blocks.size() || !blocks.get(next).holds(position)) {
      return unplanned(position, wanted, next == blocks.size() ? end : blocks.get(next).start());
    }
    if (readAhead.isFollowing()) {
      moveWindow(next);
    }
    PendingRange block = requested.get(next);
    return block != null ? block : unplanned(position, wanted, end);
  }

  private void moveWindow(int block) throws IOException {
    reached = Math.max(reached, block);
    if (unrequested < blocks.size()
        && (reached >= unrequested || 2 * bytesAhead(unrequested) <= windowBytes)) {
      readAhead.request();
    }
  }

  private int firstBlockEndingAfter(long position) {
    int low = 0;
    for (int high = blocks.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (blocks.get(middle).end() <= position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Each read that goes on from the last is twice as large, so a long run takes few. */
  private PendingRange unplanned(long position, int wanted, long limit) throws IOException {
    PendingRange last = unplanned;
    if (last != null && last.range().holds(position)) {
      return last;
    }
    long size = Math.max(wanted, MIN_UNPLANNED);
    if (last != null && last.range().end() == position) {
      size = Math.max(size, 2 * last.range().length());
    }
    long held = file.heldUntil(position);
    long to = held > position ? held : position + Math.min(size, RangeRequest.MAX_BYTES);
    unplanned = file.readNow(new ByteRange(position, Math.min(to, limit)));
    return unplanned;
  }

  @Override
  public byte[] handOver() {
    joined = new byte[0];
    return super.handOver();
  }

  @Override
  public void release() {
    pool.giveBack(joined);
    joined = new byte[0];
    bytes = joined;
    buffered = 0;
    requested.clear();
    unplanned = null;
  }
}
