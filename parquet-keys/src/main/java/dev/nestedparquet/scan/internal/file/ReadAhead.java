package dev.nestedparquet.scan.internal.file;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Requests the columns of one remote row group ahead of their readers. Each column has a share of
 * the memory by its size, so all run low at about the same time, and one round trip serves them
 * all. A column that nobody reads any more, since a filter drops its rows, is requested no further.
 */
public final class ReadAhead {
  private static final int MIN_BLOCK = 16 << 10;

  private final CachingFile file;
  private final BufferPool pool;
  private final List<RemoteChunk> chunks = new ArrayList<>();
  private boolean following;

  public ReadAhead(CachingFile file, BufferPool pool) {
    this.file = file;
    this.pool = pool;
  }

  public RemoteChunk open(ByteRange chunk) {
    RemoteChunk opened = new RemoteChunk(file, pool, this, chunk);
    chunks.add(opened);
    return opened;
  }

  /**
   * Sends the first requests.
   *
   * @param plan for chunks that were opened here, the rising ranges that will be read
   * @param maxBytes about the most that it holds of them at a time
   */
  public void start(Map<RemoteChunk, List<ByteRange>> plan, long maxBytes) throws IOException {
    long total = plan.values().stream().mapToLong(ReadAhead::bytes).sum();
    double share = Math.min(1, (double) maxBytes / total);
    plan.forEach(
        (chunk, ranges) ->
            chunk.plan(
                ranges, (long) Math.ceil(share * bytes(ranges)), Math.min(MIN_BLOCK, maxBytes)));
    request();
  }

  /**
   * Lets the windows move with the readers from now on. Until then they stay, as a reader first
   * looks for its end, and then comes back.
   */
  public void follow() {
    following = true;
  }

  boolean isFollowing() {
    return following;
  }

  private static long bytes(List<ByteRange> ranges) {
    return ranges.stream().mapToLong(ByteRange::length).sum();
  }

  /** Fills the windows of all chunks. */
  void request() throws IOException {
    List<List<ByteRange>> blocks = chunks.stream().map(RemoteChunk::advance).toList();
    List<PendingRange> pending = file.request(blocks.stream().flatMap(List::stream).toList());
    for (int i = 0, from = 0; i < chunks.size(); i++) {
      chunks.get(i).receive(pending.subList(from, from + blocks.get(i).size()));
      from += blocks.get(i).size();
    }
  }
}
