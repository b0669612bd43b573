package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.file.BufferPool;
import dev.nestedparquet.scan.internal.file.ByteRange;
import dev.nestedparquet.scan.internal.file.CachingFile;
import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.ChunkInput;
import dev.nestedparquet.scan.internal.file.ReadAhead;
import dev.nestedparquet.scan.internal.file.ReadBuffer;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.scan.internal.file.RemoteChunk;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import dev.nestedparquet.scan.internal.page.PageMap;
import dev.nestedparquet.scan.internal.page.ScanMetrics;
import dev.nestedparquet.scan.internal.page.ScanMetrics.Counter;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.internal.FileFault;
import dev.nestedparquet.schema.internal.Leaf;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** One open row group. It hands out the readers of its columns, which share its buffers. */
public final class RowGroupReader implements AutoCloseable {
  private final CachingFile file;
  private final RowGroupInfo info;
  private final BufferPool pool;
  private final ReadAhead readAhead;
  private final Map<Integer, ChunkInput> inputs = new HashMap<>();
  private final Map<Integer, ChunkIndexes> indexes = new HashMap<>();
  private final Map<Integer, ColumnPages> columns = new HashMap<>();
  private final Map<Integer, RecordLocator> locators = new HashMap<>();

  public RowGroupReader(CachingFile file, RowGroupInfo info, BufferPool pool) {
    this.file = file;
    this.info = info;
    this.pool = pool;
    this.readAhead = new ReadAhead(file, pool);
  }

  public CachingFile file() {
    return file;
  }

  public RowGroupInfo info() {
    return info;
  }

  /** Says which columns will be read, so that small neighbours of a local file are read as one. */
  public void expect(Collection<Leaf> leaves) {
    List<Leaf> inOrder =
        leaves.stream()
            .distinct()
            .filter(leaf -> !inputs.containsKey(leaf.index()))
            .sorted(Comparator.comparingLong(leaf -> checked(leaf).offset()))
            .toList();
    if (file.isRemote()) {
      inOrder.forEach(leaf -> inputs.put(leaf.index(), readAhead.open(checked(leaf).range())));
      return;
    }
    for (int first = 0; first < inOrder.size(); ) {
      ChunkInfo chunk = checked(inOrder.get(first));
      long start = chunk.offset();
      long end = start + chunk.length();
      int next = first + 1;
      for (; next < inOrder.size(); next++) {
        ChunkInfo neighbour = checked(inOrder.get(next));
        long joined = Math.max(end, neighbour.offset() + neighbour.length());
        if (neighbour.offset() - end > ReadBuffer.MAX_GAP
            || joined - start > ReadBuffer.READ_BYTES) {
          break;
        }
        end = joined;
      }
      ReadBuffer input = new ReadBuffer(file, pool, start, end);
      inOrder.subList(first, next).forEach(leaf -> inputs.put(leaf.index(), input));
      first = next;
    }
  }

  /**
   * Starts to fetch, from a remote file, the pages that hold some records of the open columns.
   *
   * @param records the start of each range of records, and the end that it stops before
   * @param maxBytes about the most that this holds in memory
   * @param positioning tells the readers where to start and end, which may take their last pages
   */
  public void fetchAhead(long[] records, long maxBytes, Runnable positioning) {
    boolean all = records[0] == 0 && records[1] >= info.records();
    if (!all) {
      hold(
          columns.values().stream()
              .flatMap(pages -> indexes(pages.leaf()).pageMapRanges().stream())
              .toList());
    }
    try {
      Map<RemoteChunk, List<ByteRange>> plan = new HashMap<>();
      for (ColumnPages pages : columns.values()) {
        Optional<PageMap> map = all ? Optional.empty() : indexes(pages.leaf()).pageMap();
        map.ifPresent(pages::use);
        ChunkInfo chunk = info.chunk(pages.leaf());
        // The dictionary is a range of its own, as a filter may have had it read already.
        ByteRange data = new ByteRange(chunk.dictionary().end(), chunk.range().end());
        plan.put(
            (RemoteChunk) Objects.requireNonNull(inputs.get(pages.leaf().index())),
            map.map(known -> known.bytesOf(records)).orElse(List.of(chunk.dictionary(), data)));
      }
      readAhead.start(plan, maxBytes);
    } catch (IOException | FileFault e) {
      throw failure(e);
    }
    positioning.run();
    readAhead.follow();
  }

  /** Fetches indexes or dictionaries in one round trip. Ranges outside the file are left out. */
  public void hold(List<ByteRange> ranges) {
    try {
      file.hold(ranges.stream().filter(file::contains).toList());
    } catch (IOException | FileFault e) {
      throw failure(e);
    }
  }

  private NestedParquetException failure(Exception cause) {
    return ReadFailures.of(file.name() + ", row group " + info.index(), cause);
  }

  public ColumnPages pages(Leaf leaf) {
    return columns.computeIfAbsent(leaf.index(), unused -> open(leaf));
  }

  public RecordLocator locator(Leaf leaf) {
    return locators.computeIfAbsent(
        leaf.index(), unused -> new RecordLocator(pages(leaf), info.records(), indexes(leaf)));
  }

  public ChunkIndexes indexes(Leaf leaf) {
    return indexes.computeIfAbsent(leaf.index(), unused -> new ChunkIndexes(file, info, leaf));
  }

  /** Fails unless two columns of one node have the same slots, as far as the footer tells. */
  public void requireSameSlots(Leaf first, Leaf second) {
    if (checked(first).slots() != checked(second).slots()) {
      throw failure(
          second,
          "it has %d entries, but its sibling %s has %d"
              .formatted(checked(second).slots(), first.path(), checked(first).slots()));
    }
    if (checked(first).repeatsOtherwiseThan(checked(second))) {
      throw failure(second, "its lists are not those of its sibling " + first.path());
    }
  }

  private NestedParquetException failure(Leaf leaf, String reason) {
    return ReadFailures.of(Code.CORRUPT_FILE, place(leaf), reason);
  }

  /** Adds the pages read and skipped. A part of a row group answers for its share of them. */
  public void report(Collection<Leaf> needed, double share, ScanMetrics metrics) {
    Set<Leaf> leaves = new HashSet<>(needed);
    columns.values().forEach(opened -> leaves.add(opened.leaf()));
    for (Leaf leaf : leaves) {
      ColumnPages pages = columns.get(leaf.index());
      int seen = pages == null ? 0 : pages.pagesSeen();
      int read = pages == null ? 0 : pages.pagesRead();
      int all = Math.max(seen, info.chunk(leaf).dataPages());
      metrics.add(Counter.PAGES_READ, read);
      metrics.add(Counter.PAGES_SKIPPED, Math.max(0, Math.round(all * share) - read));
    }
  }

  @Override
  public void close() {
    columns.values().forEach(ColumnPages::release);
    inputs.values().forEach(ChunkInput::release);
  }

  private ColumnPages open(Leaf leaf) {
    expect(List.of(leaf));
    ChunkInput input = Objects.requireNonNull(inputs.get(leaf.index()));
    try {
      return new ColumnPages(place(leaf), leaf, info.chunk(leaf), input, pool);
    } catch (FileFault e) {
      throw ReadFailures.of(place(leaf), e);
    }
  }

  private ChunkInfo checked(Leaf leaf) {
    ChunkInfo chunk = info.chunk(leaf);
    Optional<FileFault> refusal = chunk.refusal();
    if (refusal.isPresent()) {
      throw ReadFailures.of(place(leaf), refusal.get());
    }
    if (chunk.offset() < 0
        || chunk.length() < 0
        || chunk.length() > file.length() - chunk.offset()) {
      throw failure(
          leaf,
          "the footer puts its %d bytes at offset %d, in a file of %d"
              .formatted(chunk.length(), chunk.offset(), file.length()));
    }
    if (!chunk.fits(leaf, info.records())) {
      throw failure(
          leaf, "it has %d entries for %d records".formatted(chunk.slots(), info.records()));
    }
    return chunk;
  }

  private String place(Leaf leaf) {
    return info.place(file, leaf);
  }
}
