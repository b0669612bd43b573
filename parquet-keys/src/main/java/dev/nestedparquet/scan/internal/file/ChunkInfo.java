package dev.nestedparquet.scan.internal.file;

import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.internal.FileFault;
import dev.nestedparquet.schema.internal.Leaf;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageEncodingStats;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.SizeStatistics;
import org.jspecify.annotations.Nullable;

/**
 * What a footer says about one column of one row group.
 *
 * @param earlierSlots the slots of this column in the file's earlier row groups
 * @param unsupported the refusal of its codec or encoding, if that is newer than this reader
 * @param faults those of its writer
 */
public record ChunkInfo(
    ColumnChunk chunk, long earlierSlots, @Nullable String unsupported, Set<WriterFault> faults)
    implements Serializable {
  private static final int USUAL_PAGE = 1 << 20;

  /** Why the chunk cannot be read, if that is plain from the footer. */
  public Optional<FileFault> refusal() {
    if (chunk.isSetCrypto_metadata()) {
      return refused("the column is encrypted, and encrypted columns are not supported");
    }
    if (!chunk.isSetMeta_data()) {
      return Optional.of(new CorruptDataException("the footer has no metadata for the column"));
    }
    if (chunk.isSetFile_path() && !chunk.getFile_path().isEmpty()) {
      return refused("the column lies in another file, '" + chunk.getFile_path() + "'");
    }
    return unsupported == null ? Optional.empty() : refused(unsupported);
  }

  private static Optional<FileFault> refused(String reason) {
    return Optional.of(new FileFault(Code.UNSUPPORTED, reason));
  }

  /** Whether the writer's own counts of the repetition levels show that a sibling has others. */
  public boolean repeatsOtherwiseThan(ChunkInfo sibling) {
    List<Long> ours = repetitionCounts();
    List<Long> theirs = sibling.repetitionCounts();
    return !ours.isEmpty() && ours.size() == theirs.size() && !ours.equals(theirs);
  }

  /** The entries at each repetition level; none unless the footer accounts for all of them. */
  private List<Long> repetitionCounts() {
    SizeStatistics sizes = metadata().getSize_statistics();
    List<Long> counts = sizes == null ? null : sizes.getRepetition_level_histogram();
    return counts != null && counts.stream().mapToLong(Long::longValue).sum() == slots()
        ? counts
        : List.of();
  }

  public ColumnMetaData metadata() {
    return chunk.isSetMeta_data() ? chunk.getMeta_data() : new ColumnMetaData();
  }

  /** Its entries: values, nulls, and the placeholders of null or empty lists. */
  public long slots() {
    return metadata().getNum_values();
  }

  /** Whether it can hold this many records: each has an entry, and outside lists only one. */
  public boolean fits(Leaf leaf, long records) {
    return (leaf.maxRepetition() == 0 || records == 0) ? slots() == records : slots() >= records;
  }

  /** Where its first page starts. Some writers give a dictionary offset of 0 for none. */
  public long offset() {
    long dictionary = metadata().getDictionary_page_offset();
    long data = metadata().getData_page_offset();
    return dictionary > 0 && dictionary < data ? dictionary : data;
  }

  public long length() {
    return metadata().getTotal_compressed_size();
  }

  public ByteRange range() {
    return ByteRange.of(offset(), length());
  }

  /** Its dictionary page; no bytes if it has none, or the footer does not tell where that ends. */
  public ByteRange dictionary() {
    return new ByteRange(offset(), Math.min(range().end(), metadata().getData_page_offset()));
  }

  /** About the bytes of one data page. */
  public long pageBytes() {
    long pages = dataPages() > 0 ? dataPages() : length() / USUAL_PAGE;
    return (length() - dictionary().length()) / Math.max(1, pages);
  }

  /** About the bytes that two readers both need, if one starts where the other stops. */
  public long bytesAroundACut(Leaf leaf) {
    // Unless the indexes tell each page's slots, the way to a page leads through all before it.
    boolean mapped =
        chunk.isSetOffset_index_offset() && (leaf.maxRepetition() == 0 || countsRepetitions());
    return mapped ? dictionary().length() + pageBytes() : length();
  }

  /** Whether its column index is likely to count the repetition levels of each page. */
  public boolean countsRepetitions() {
    return !repetitionCounts().isEmpty();
  }

  /** About the bytes of its values once they are decoded, where they are byte arrays. */
  public long valueBytes() {
    SizeStatistics sizes = metadata().getSize_statistics();
    long unencoded = sizes == null ? 0 : sizes.getUnencoded_byte_array_data_bytes();
    return Math.max(unencoded, metadata().getTotal_uncompressed_size());
  }

  /** The number of its data pages; 0 if the footer does not tell. */
  public int dataPages() {
    return dataPageKinds().mapToInt(PageEncodingStats::getCount).sum();
  }

  /** Whether the footer proves that every value is in the dictionary. */
  public boolean isAllDictionary() {
    return dataPages() > 0 && dataPageKinds().allMatch(kind -> isDictionary(kind.getEncoding()));
  }

  private Stream<PageEncodingStats> dataPageKinds() {
    return Stream.ofNullable(metadata().getEncoding_stats())
        .flatMap(List::stream)
        .filter(kind -> kind.getPage_type() != PageType.DICTIONARY_PAGE);
  }

  public static boolean isDictionary(Encoding encoding) {
    return encoding == Encoding.PLAIN_DICTIONARY || encoding == Encoding.RLE_DICTIONARY;
  }
}
