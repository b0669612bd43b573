package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.RowGroupReader;
import dev.nestedparquet.scan.internal.file.ByteRange;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides what a task fetches of a row group in remote storage, where every request has a delay and
 * every byte a price. It takes at most one round trip for the evidence that the filters could use,
 * and then fetches the pages of the remaining records ahead of the decoders.
 *
 * <p>Two parts of a row group both read the dictionaries, and the pages at their cut. So the cuts
 * are moved to a grid that is coarse enough to keep this waste small; often that leaves one task
 * the whole row group. The grid depends on the footer and the plan alone, so all tasks agree on it.
 */
final class RemotePart {
  /** A part has at least this many times the bytes that it shares with the next. */
  private static final int READ_PER_SHARED = 6;

  /** Decoding a page of this size takes so long that it pays for several tasks to fetch it. */
  private static final long GIANT_PAGE = 16 << 20;

  /** For a scan that is likely to stop early, or to jump far. */
  private static final int SHORT_READ_AHEAD = 4 << 20;

  /** Evidence is not fetched to save fewer bytes than this. */
  private static final int LEAST_STAKE = 32 << 10;

  /** An index may have up to this share of the bytes that it could save. */
  private static final double INDEX_SHARE = 0.2;

  /** A dictionary may have more, as the scan needs it anyway if it rules out nothing. */
  private static final double DICTIONARY_SHARE = 0.75;

  private static final int MAX_EVIDENCE_BYTES = 8 << 20;

  private final ScanContext context;
  private final RowGroupReader rowGroup;
  private final List<Leaf> leaves;
  private final Part part;

  /** Whether the part is one of rows, which may begin and end inside a record. */
  private final boolean ofRows;

  /** Takes the columns whose values are read, and the part that the task was given. */
  RemotePart(ScanContext context, RowGroupReader rowGroup, List<Leaf> leaves, Part given) {
    this.context = context;
    this.rowGroup = rowGroup;
    this.leaves = leaves;
    RowGroupInfo info = rowGroup.info();
    // Splits of whole records must also agree with those of scans that read other columns.
    List<Leaf> cut = context.wholeRecords() ? info.schema().leaves() : leaves;
    if (given.equals(Part.ALL)
        || cut.stream().anyMatch(leaf -> info.chunk(leaf).pageBytes() >= GIANT_PAGE)) {
      part = given;
      ofRows = !given.equals(Part.ALL) && !context.wholeRecords();
    } else {
      long shared = cut.stream().mapToLong(leaf -> info.chunk(leaf).bytesAroundACut(leaf)).sum();
      long parts = bytes(info, cut) / Math.max(1, shared) / READ_PER_SHARED;
      part = given.roundedTo(Math.max(1, Math.min(parts, info.records())));
      ofRows = false;
    }
  }

  /** The part that the task reads, which may be empty. */
  Part part() {
    return part;
  }

  /**
   * Fetches what could spare reading records. If that takes a request, it serves later row groups
   * too.
   */
  void fetchEvidence(FileBinding file, List<RowGroupInfo> later) {
    List<ByteRange> ranges = evidence(rowGroup, file);
    if (ranges.stream().allMatch(rowGroup.file()::isAtHand)) {
      return;
    }
    if (!part.equals(Part.ALL)) {
      ranges.addAll(pageMaps(rowGroup));
    }
    for (int i = 0; i < later.size() && bytes(ranges) < MAX_EVIDENCE_BYTES; i++) {
      ranges.addAll(
          evidence(new RowGroupReader(rowGroup.file(), later.get(i), context.pool()), file));
    }
    rowGroup.hold(ranges);
  }

  private List<ByteRange> evidence(RowGroupReader of, FileBinding file) {
    List<ByteRange> ranges = new ArrayList<>();
    List<ScanTerm> filters = context.filters();
    Pruner pruner = new Pruner(of, file);
    long stake = bytes(of.info(), leaves);
    if (stake < Math.min(LEAST_STAKE, context.settings().readAheadBytes())
        || pruner.isRuledOut(filters)) {
      return ranges;
    }
    List<ByteRange> pageIndexes = new ArrayList<>(pruner.pageIndexRanges(filters));
    if (!pageIndexes.isEmpty()) {
      pageIndexes.addAll(pageMaps(of));
    }
    ranges.addAll(ifAtMost(stake * INDEX_SHARE, pageIndexes));
    ranges.addAll(ifAtMost(stake * INDEX_SHARE, pruner.bloomFilterRanges(filters)));
    ranges.addAll(ifAtMost(stake * DICTIONARY_SHARE, pruner.dictionaryRanges(filters)));
    return ranges;
  }

  private List<ByteRange> ifAtMost(double bytes, List<ByteRange> ranges) {
    List<ByteRange> sound = ranges.stream().distinct().filter(rowGroup.file()::contains).toList();
    return (double) bytes(sound) <= bytes ? sound : List.of();
  }

  private List<ByteRange> pageMaps(RowGroupReader of) {
    return leaves.stream().flatMap(leaf -> of.indexes(leaf).pageMapRanges().stream()).toList();
  }

  /** Those of some records that the part may have rows of. */
  RecordRanges among(RecordRanges candidates) {
    long records = rowGroup.info().records();
    Part bounds = ofRows ? Part.ALL : part;
    return candidates.intersect(RecordRanges.between(bounds.first(records), bounds.end(records)));
  }

  /**
   * Starts to fetch the part's pages that hold some records, and limits the sources to the part.
   */
  void start(SourceBuilder sources, RecordRanges candidates) {
    RecordRanges wanted = among(candidates);
    int readAhead = context.settings().affordableReadAhead();
    if (ofRows || context.plan().limit() != ScanPlan.NO_LIMIT) {
      readAhead = Math.min(readAhead, SHORT_READ_AHEAD);
    }
    if (ofRows || part.equals(Part.ALL)) {
      rowGroup.fetchAhead(wanted.edges(), readAhead, () -> sources.start(part, !ofRows));
      return;
    }
    long[] edges = wanted.edges();
    Part narrowed = new Part(edges[0], edges[edges.length - 1], rowGroup.info().records());
    // The sources look up where the first record after the part starts.
    edges[edges.length - 1]++;
    rowGroup.fetchAhead(edges, readAhead, () -> sources.start(narrowed, true));
  }

  private static long bytes(RowGroupInfo info, List<Leaf> leaves) {
    return leaves.stream().mapToLong(leaf -> info.chunk(leaf).length()).sum();
  }

  private static long bytes(List<ByteRange> ranges) {
    return ranges.stream().mapToLong(ByteRange::length).sum();
  }
}
