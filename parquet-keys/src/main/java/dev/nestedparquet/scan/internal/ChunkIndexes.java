package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.decode.Conversions;
import dev.nestedparquet.scan.internal.decode.Slice;
import dev.nestedparquet.scan.internal.decode.ValueDecoder;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.file.FileSource;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import dev.nestedparquet.scan.internal.file.Thrift;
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
import org.apache.parquet.column.values.bloomfilter.BlockSplitBloomFilter;
import org.apache.parquet.column.values.bloomfilter.BloomFilter;
import org.apache.parquet.format.BloomFilterHeader;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnIndex;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;

/**
 * The statistics, page indexes and bloom filter of one column chunk, as far as they can be trusted.
 * They only save work, so one that is missing or does not parse is done without. Null counts are
 * never used: for nested columns, real writers get them wrong in both directions.
 */
public final class ChunkIndexes {
  private static final int MAX_BLOOM_HEADER = 64;

  private final FileSource file;
  private final RowGroupInfo rowGroup;
  private final Leaf leaf;
  private final ColumnChunk chunk;

  ChunkIndexes(FileSource file, RowGroupInfo rowGroup, Leaf leaf) {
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

  /** The bounds of each data page. */
  public Optional<Bounds> pageBounds() {
    if (!trustsBounds()) {
      return Optional.empty();
    }
    return parse(
            chunk.getColumn_index_offset(),
            chunk.getColumn_index_length(),
            in -> Thrift.read(new ColumnIndex(), in, in.available()))
        .flatMap(this::bounds);
  }

  /** The first record of each data page; empty if that is not known. */
  public long[] firstRecords() {
    long[] firsts =
        parse(
                chunk.getOffset_index_offset(),
                chunk.getOffset_index_length(),
                in -> Thrift.read(new OffsetIndex(), in, in.available()))
            .stream()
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

  /** False if the bloom filter proves that the chunk has none of these values of its own type. */
  public boolean mayHoldAny(List<Vector> values) {
    boolean hashable =
        leaf.storage() == Storage.DIRECT
            && leaf.ownRebase() == null
            && !mayWrap()
            && (leaf.isByteArray()
                || leaf.physicalType() == Type.INT32
                || leaf.physicalType() == Type.INT64)
            && leaf.isByteArray() == Vector.holdsBytes(leaf.type());
    Optional<BloomFilter> found = hashable ? bloomFilter() : Optional.empty();
    return found
        .map(filter -> values.stream().anyMatch(value -> filter.findHash(hash(filter, value))))
        .orElse(true);
  }

  private long hash(BloomFilter filter, Vector value) {
    if (leaf.isByteArray()) {
      return filter.hash(Binary.fromConstantByteArray(value.copyOfBytes(0)));
    }
    long number = value.values()[0];
    return leaf.physicalType() == Type.INT32 ? filter.hash((int) number) : filter.hash(number);
  }

  private Optional<BloomFilter> bloomFilter() {
    long offset = rowGroup.chunk(leaf).metadata().getBloom_filter_offset();
    int headerLength = (int) Math.min(MAX_BLOOM_HEADER, file.length() - offset);
    return parse(
            offset,
            headerLength,
            in -> {
              BloomFilterHeader header = Thrift.read(new BloomFilterHeader(), in, in.available());
              boolean known =
                  header.getAlgorithm().isSetBLOCK()
                      && header.getHash().isSetXXHASH()
                      && header.getCompression().isSetUNCOMPRESSED()
                      && header.getNumBytes() % BlockSplitBloomFilter.LOWER_BOUND_BYTES == 0;
              long bits = offset + headerLength - in.available();
              return known ? read(bits, header.getNumBytes()) : Optional.<byte[]>empty();
            })
        .flatMap(bits -> bits.map(BlockSplitBloomFilter::new));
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

  private <T> Optional<T> parse(long offset, int length, Parser<T> parser) {
    Optional<byte[]> bytes = read(offset, length);
    try {
      return bytes.isEmpty()
          ? Optional.empty()
          : Optional.of(parser.parse(new ByteArrayInputStream(bytes.get())));
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  private Optional<byte[]> read(long offset, int length) {
    if (offset <= 0 || length <= 0 || length > file.length() - offset) {
      return Optional.empty();
    }
    byte[] bytes = new byte[length];
    try {
      file.readFully(offset, bytes, 0, length);
    } catch (IOException | FileFault e) {
      throw ReadFailures.of(rowGroup.place(file, leaf), e);
    }
    return Optional.of(bytes);
  }

  @FunctionalInterface
  private interface Parser<T> {
    T parse(ByteArrayInputStream in) throws IOException;
  }
}
