package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.decode.Conversions;
import dev.nestedparquet.scan.internal.decode.Slice;
import dev.nestedparquet.scan.internal.decode.ValueDecoder;
import dev.nestedparquet.scan.internal.file.ByteRange;
import dev.nestedparquet.scan.internal.file.CachingFile;
import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import dev.nestedparquet.scan.internal.file.Thrift;
import dev.nestedparquet.scan.internal.page.PageMap;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType.Kind;
import dev.nestedparquet.schema.internal.FileFault;
import dev.nestedparquet.schema.internal.Leaf;
import dev.nestedparquet.schema.internal.Rebase;
import dev.nestedparquet.schema.internal.Storage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnIndex;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;
import shaded.parquet.org.apache.thrift.TBase;

/**
 * The statistics, page indexes and bloom filter of one column chunk, as far as they can be trusted.
 * They only save work, so one that is missing or does not parse is done without. So is one of a
 * remote file that was not fetched beforehand, as it was not thought worth a request.
 */
public final class ChunkIndexes {
  private final CachingFile file;
  private final RowGroupInfo rowGroup;
  private final Leaf leaf;
  private final ColumnChunk chunk;

  private @Nullable ColumnIndex columnIndex;
  private @Nullable OffsetIndex offsetIndex;

  ChunkIndexes(CachingFile file, RowGroupInfo rowGroup, Leaf leaf) {
    this.file = file;
    this.rowGroup = rowGroup;
    this.leaf = leaf;
    this.chunk = rowGroup.chunk(leaf).chunk();
  }

  /** The bounds of the whole chunk. */
  public Optional<Bounds> chunkBounds() {
    Statistics statistics = rowGroup.chunk(leaf).metadata().getStatistics();
    if (statistics == null) {
      return Optional.empty();
    }
    if (statistics.isSetMin_value() && statistics.isSetMax_value() && trustsBounds()) {
      return bounds(List.of(statistics.min_value), List.of(statistics.max_value), List.of(false));
    }
    // The older fields compare as signed numbers or signed bytes, whatever the type.
    boolean signed = !leaf.isByteArray() && leaf.storage() != Storage.UNSIGNED_32 && keepsOrder();
    return signed && statistics.isSetMin() && statistics.isSetMax()
        ? bounds(List.of(statistics.min), List.of(statistics.max), List.of(false))
        : Optional.empty();
  }

  public Leaf leaf() {
    return leaf;
  }

  /** The bounds of each data page. */
  public Optional<Bounds> pageBounds() {
    return trustsBounds() ? columnIndex().flatMap(this::bounds) : Optional.empty();
  }

  /** Whether its page indexes may tell more than its statistics. */
  public boolean hasSeveralPages() {
    return chunk.isSetOffset_index_offset() && rowGroup.chunk(leaf).dataPages() != 1;
  }

  /** Where the bounds and first records of the pages lie. */
  public List<ByteRange> pageIndexRanges() {
    return chunk.isSetColumn_index_offset()
        ? List.of(columnIndexRange(), offsetIndexRange())
        : List.of();
  }

  /** What {@link #pageMap} reads. */
  public List<ByteRange> pageMapRanges() {
    if (!hasSeveralPages()) {
      return List.of();
    }
    return countsRepetitions()
        ? List.of(columnIndexRange(), offsetIndexRange())
        : List.of(offsetIndexRange());
  }

  Optional<PageMap> pageMap() {
    long[] firstRecords = hasSeveralPages() ? firstRecords() : new long[0];
    if (firstRecords.length == 0) {
      return Optional.empty();
    }
    Optional<ColumnIndex> counted = countsRepetitions() ? columnIndex() : Optional.empty();
    List<Long> repetitions =
        counted.map(ColumnIndex::getRepetition_level_histograms).orElse(List.of());
    return PageMap.of(
        leaf, rowGroup.chunk(leaf), offsetIndex().orElseThrow(), firstRecords, repetitions);
  }

  private boolean countsRepetitions() {
    return leaf.maxRepetition() > 0 && rowGroup.chunk(leaf).countsRepetitions();
  }

  /** Where the dictionary lies, if it has all values of the chunk. */
  public Optional<ByteRange> fullDictionary() {
    ChunkInfo info = rowGroup.chunk(leaf);
    return info.isAllDictionary() ? Optional.of(info.dictionary()) : Optional.empty();
  }

  /** The nulls of the whole chunk; -1 if that is not known. */
  public long nulls() {
    Statistics statistics = rowGroup.chunk(leaf).metadata().getStatistics();
    return trustsNulls() && statistics != null && statistics.isSetNull_count()
        ? statistics.getNull_count()
        : -1;
  }

  /** The nulls of each data page; empty unless they add up to those of the chunk. */
  public List<Long> pageNulls() {
    List<Long> counts = columnIndex().map(ColumnIndex::getNull_counts).orElse(List.of());
    return counts.stream().allMatch(count -> count >= 0)
            && counts.stream().mapToLong(Long::longValue).sum() == nulls()
        ? counts
        : List.of();
  }

  /** For nested columns, real writers get the counts wrong in both directions. */
  private boolean trustsNulls() {
    return leaf.path().names().size() == 1 && leaf.storedMaxRepetition() == 0;
  }

  /** The first record of each data page; empty if that is not known. */
  public long[] firstRecords() {
    long[] firsts =
        offsetIndex().stream()
            .flatMap(index -> index.getPage_locations().stream())
            .mapToLong(page -> page.getFirst_row_index())
            .toArray();
    boolean valid =
        firsts.length > 0 && firsts[0] == 0 && firsts[firsts.length - 1] < rowGroup.records();
    for (int i = 1; valid && i < firsts.length; i++) {
      valid = firsts[i - 1] < firsts[i];
    }
    return valid ? firsts : new long[0];
  }

  /** The search for values of the column's own type in its bloom filter, if it has one. */
  public Optional<BloomProbe> probe(List<Vector> values) {
    ColumnMetaData metadata = rowGroup.chunk(leaf).metadata();
    boolean hashable =
        leaf.storage() == Storage.DIRECT
            && leaf.ownRebase() == null
            && !mayWrap()
            && (leaf.isByteArray()
                || leaf.physicalType() == Type.INT32
                || leaf.physicalType() == Type.INT64)
            && leaf.isByteArray() == Vector.holdsBytes(leaf.type());
    return hashable && metadata.getBloom_filter_offset() > 0
        ? Optional.of(new BloomProbe(file, leaf, metadata, rowGroup.place(file, leaf), values))
        : Optional.empty();
  }

  /** Whether the type has fewer bits than are stored, so that 255 in the file may be read as -1. */
  private boolean mayWrap() {
    return leaf.type().kind() == Kind.TINYINT || leaf.type().kind() == Kind.SMALLINT;
  }

  private boolean trustsBounds() {
    return rowGroup.writer().isTypeOrdered(leaf) && keepsOrder();
  }

  /** Decimals in byte arrays are left out since writers have compared them as unsigned. */
  private boolean keepsOrder() {
    return switch (leaf.storage()) {
      case DIRECT -> leaf.isByteArray() == Vector.holdsBytes(leaf.type());
      case UNSIGNED_32, TIME_MILLIS, TIME_MICROS, TIMESTAMP_MILLIS, TIMESTAMP_NANOS -> true;
      default -> false;
    };
  }

  private Optional<Bounds> bounds(ColumnIndex index) {
    int pages = index.getNull_pagesSize();
    return index.getMin_valuesSize() == pages && index.getMax_valuesSize() == pages
        ? bounds(index.getMin_values(), index.getMax_values(), index.getNull_pages())
        : Optional.empty();
  }

  private Optional<Bounds> bounds(
      List<ByteBuffer> least, List<ByteBuffer> greatest, List<Boolean> unknown) {
    int size = unknown.size();
    Bounds bounds = new Bounds(new Vector(leaf.type(), size), new Vector(leaf.type(), size));
    try {
      for (int i = 0; i < size; i++) {
        if (unknown.get(i)
            || !decode(least.get(i), bounds.least(), i)
            || !decode(greatest.get(i), bounds.greatest(), i)) {
          bounds.least().writableNulls()[i] = true;
        }
      }
    } catch (CorruptDataException | ArithmeticException e) {
      return Optional.empty();
    }
    return Optional.of(bounds);
  }

  /**
   * Returns false for a NaN, with which old writers lost track of the other values, for a date so
   * old that it may move, and for an integer outside the range of its type.
   */
  private boolean decode(ByteBuffer encoded, Vector out, int row) {
    byte[] bytes = new byte[encoded.remaining()];
    encoded.duplicate().get(bytes);
    if (leaf.isByteArray()) {
      out.values()[row] = out.store(bytes, 0, bytes.length);
      return true;
    }
    Vector value = new Vector(leaf.type(), 1);
    ValueDecoder.start(leaf, Encoding.PLAIN, Slice.copyOf(bytes)).read(value, 1);
    Conversions.natural(leaf).apply(value, 1);
    out.set(row, value, 0);
    if (mayWrap()) {
      int unused = Vector.unusedBits(leaf.type());
      return value.values()[0] << unused >> unused == value.values()[0];
    }
    Rebase rebase = leaf.ownRebase();
    if (rebase != null) {
      return rebase.keeps(leaf.type(), value.values()[0]);
    }
    return !leaf.type().isFloatingPoint()
        || !Double.isNaN(Double.longBitsToDouble(value.values()[0]));
  }

  private ByteRange columnIndexRange() {
    return ByteRange.of(chunk.getColumn_index_offset(), chunk.getColumn_index_length());
  }

  private ByteRange offsetIndexRange() {
    return ByteRange.of(chunk.getOffset_index_offset(), chunk.getOffset_index_length());
  }

  private Optional<ColumnIndex> columnIndex() {
    if (columnIndex == null) {
      columnIndex = parse(new ColumnIndex(), columnIndexRange());
    }
    return Optional.ofNullable(columnIndex);
  }

  private Optional<OffsetIndex> offsetIndex() {
    if (offsetIndex == null) {
      offsetIndex = parse(new OffsetIndex(), offsetIndexRange());
    }
    return Optional.ofNullable(offsetIndex);
  }

  private <T extends TBase<?, ?>> @Nullable T parse(T structure, ByteRange range) {
    if (range.start() == 0 || !file.contains(range) || !file.isAtHand(range)) {
      return null;
    }
    byte[] bytes;
    try {
      bytes = file.read(range);
    } catch (IOException | FileFault e) {
      throw ReadFailures.of(rowGroup.place(file, leaf), e);
    }
    try {
      return Thrift.read(structure, new ByteArrayInputStream(bytes), bytes.length);
    } catch (IOException damaged) {
      return null;
    }
  }
}
