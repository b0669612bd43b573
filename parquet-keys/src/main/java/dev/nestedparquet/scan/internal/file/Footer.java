package dev.nestedparquet.scan.internal.file;

import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.internal.Calendars;
import dev.nestedparquet.schema.internal.FileFault;
import dev.nestedparquet.schema.internal.FileSchema;
import dev.nestedparquet.schema.internal.TypeOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.jspecify.annotations.Nullable;

/**
 * The metadata at the end of a file.
 *
 * @param rowGroups those that have records
 * @param sparkSchema the schema as JSON, if Spark wrote the file
 * @param length its bytes in the file
 */
public record Footer(
    FileSchema schema, List<RowGroupInfo> rowGroups, @Nullable String sparkSchema, int length) {
  /** Stands for a file that is passed over. */
  public static final Footer NONE =
      new Footer(
          FileSchema.of(List.of(new SchemaElement("none")), TypeOptions.DEFAULT),
          List.of(),
          null,
          0);

  private static final String MAGIC = "PAR1";
  private static final String ENCRYPTED_MAGIC = "PARE";

  /** The footer's length, then the magic. */
  private static final int TAIL = 8;

  /** Enough to get most footers with their tail in one request. */
  static final int FIRST_READ = 24 << 10;

  private static final int MAX_DICTIONARY_HEADER = 100;

  public static Footer read(FileSource file, TypeOptions options) {
    return read(new CachingFile(file, null), options, FIRST_READ);
  }

  /** Starts with so many bytes of the file's end. The file holds them, as indexes lie there too. */
  static Footer read(CachingFile file, TypeOptions options, long firstRead) {
    try {
      UnknownCodes unknown = new UnknownCodes();
      byte[] bytes = readBytes(file, firstRead);
      FileMetaData metadata = parse(bytes, unknown);
      Map<String, String> properties = properties(metadata);
      String createdBy = Objects.requireNonNullElse(metadata.getCreated_by(), "");
      Set<WriterFault> faults = WriterFault.of(createdBy);
      if (faults.contains(WriterFault.SHORT_CHUNKS)) {
        lengthenChunks(metadata, file.length());
      }
      Calendars calendars = options.calendars().forFile(properties, createdBy);
      FileSchema schema = FileSchema.of(metadata.getSchema(), options.with(calendars));
      return new Footer(
          schema,
          rowGroups(metadata, schema, unknown, faults),
          properties.get("org.apache.spark.sql.parquet.row.metadata"),
          bytes.length);
    } catch (IOException | RuntimeException e) {
      throw ReadFailures.of(file.name(), e);
    }
  }

  private static Map<String, String> properties(FileMetaData metadata) {
    Map<String, String> properties = new HashMap<>();
    if (metadata.isSetKey_value_metadata()) {
      for (KeyValue property : metadata.getKey_value_metadata()) {
        properties.put(property.getKey(), Objects.requireNonNullElse(property.getValue(), ""));
      }
    }
    return properties;
  }

  /** A count of records reads no column, so some column must vouch for the number. */
  private static void checkRecords(
      int index, long records, FileSchema schema, List<ChunkInfo> chunks) {
    if (!chunks.isEmpty()
        && schema.leaves().stream()
            .noneMatch(
                leaf ->
                    !chunks.get(leaf.index()).chunk().isSetMeta_data()
                        || chunks.get(leaf.index()).fits(leaf, records))) {
      throw new CorruptDataException(
          "row group %d claims %d records, but its column %s has %d entries"
              .formatted(index, records, schema.leaves().get(0).path(), chunks.get(0).slots()));
    }
  }

  /** Does no harm where it is not needed: a chunk is only read until its pages hold its entries. */
  private static void lengthenChunks(FileMetaData metadata, long fileLength) {
    for (RowGroup group : metadata.getRow_groups()) {
      for (ColumnChunk column : group.getColumns()) {
        ChunkInfo chunk = new ChunkInfo(column, 0, null, Set.of());
        long room = fileLength - chunk.offset() - chunk.length();
        chunk
            .metadata()
            .setTotal_compressed_size(
                chunk.length() + Math.max(0, Math.min(room, MAX_DICTIONARY_HEADER)));
      }
    }
  }

  private static List<RowGroupInfo> rowGroups(
      FileMetaData metadata, FileSchema schema, UnknownCodes unknown, Set<WriterFault> faults) {
    List<RowGroupInfo> groups = new ArrayList<>();
    WriterTraits writer = WriterTraits.of(metadata);
    long[] earlierSlots = new long[schema.leaves().size()];
    long earlierRecords = 0;
    int index = 0;
    for (RowGroup group : metadata.getRow_groups()) {
      if (group.getColumnsSize() != earlierSlots.length || group.getNum_rows() < 0) {
        throw new CorruptDataException(
            "row group %d has %d records in %d columns, but the schema has %d columns"
                .formatted(
                    index, group.getNum_rows(), group.getColumnsSize(), earlierSlots.length));
      }
      List<ChunkInfo> chunks = new ArrayList<>();
      for (int column = 0; column < earlierSlots.length; column++) {
        ChunkInfo chunk =
            new ChunkInfo(
                group.getColumns().get(column),
                earlierSlots[column],
                unknown.refusal(index * earlierSlots.length + column).orElse(null),
                faults);
        earlierSlots[column] = Math.addExact(earlierSlots[column], Math.max(0, chunk.slots()));
        chunks.add(chunk);
      }
      checkRecords(index, group.getNum_rows(), schema, chunks);
      if (group.getNum_rows() > 0) {
        groups.add(
            new RowGroupInfo(index, group.getNum_rows(), earlierRecords, schema, writer, chunks));
      }
      earlierRecords = Math.addExact(earlierRecords, group.getNum_rows());
      index++;
    }
    return groups;
  }

  private static byte[] readBytes(CachingFile file, long firstRead) throws IOException {
    long length = file.length();
    if (length == 0) {
      throw new CorruptDataException("the file is empty");
    }
    file.hold(List.of(new ByteRange(Math.max(0, length - firstRead), length)));
    byte[] bytes = file.read(new ByteRange(Math.max(0, length - TAIL), length));
    if (length < MAGIC.length() + TAIL || !magicAt(bytes, bytes.length - 4).equals(MAGIC)) {
      throw whyNoMagic(file, bytes);
    }
    int size = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.length - TAIL);
    if (size <= 0 || size > Math.min(length - MAGIC.length(), Integer.MAX_VALUE - TAIL) - TAIL) {
      throw new CorruptDataException(
          "the footer claims %d bytes in a file of %d".formatted(size, length));
    }
    ByteRange footer = ByteRange.of(length - TAIL - size, size);
    if (file.isRemote()) {
      // Other tasks of the scan may have it, or want it.
      file.hold(List.of(footer));
    }
    return file.read(footer);
  }

  private static FileMetaData parse(byte[] bytes, UnknownCodes unknown) {
    try {
      return Thrift.read(
          new FileMetaData(), new ByteArrayInputStream(bytes), bytes.length, unknown);
    } catch (IOException e) {
      throw new CorruptDataException("the footer is damaged", e);
    }
  }

  private static FileFault whyNoMagic(FileSource file, byte[] end) throws IOException {
    if (end.length >= MAGIC.length()) {
      if (magicAt(end, end.length - MAGIC.length()).equals(ENCRYPTED_MAGIC)) {
        return new FileFault(
            Code.UNSUPPORTED, "the file is encrypted, and encrypted files are not supported");
      }
      byte[] start = new byte[MAGIC.length()];
      file.readFully(0, start, 0, start.length);
      if (magicAt(start, 0).equals(MAGIC)) {
        return new CorruptDataException(
            "it starts like a Parquet file but has no footer;"
                + " it was cut short, or is still being written");
      }
    }
    return new CorruptDataException("it is not a Parquet file");
  }

  private static String magicAt(byte[] bytes, int offset) {
    return new String(bytes, offset, MAGIC.length(), StandardCharsets.ISO_8859_1);
  }
}
