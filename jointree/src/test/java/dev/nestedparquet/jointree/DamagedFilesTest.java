package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.sun.management.ThreadMXBean;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.Relations;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.FileSource;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.Node;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.FieldIds;
import dev.nestedparquet.schema.internal.FileSchema;
import dev.nestedparquet.schema.internal.ReadSchema;
import dev.nestedparquet.schema.internal.TypeOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.schema.Type;
import org.apache.parquet.variant.Variant;
import org.apache.parquet.variant.VariantBuilder;
import org.apache.parquet.variant.VariantObjectBuilder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Damages small files at random. {@code -Dmutations=100000} makes a long run. */
class DamagedFilesTest {
  private static final String NAME = "damaged.parquet";
  private static final int FILES = 20;
  private static final int TRIES = Integer.getInteger("mutations", 600) / FILES;
  private static final long MAX_ALLOCATED = 64 << 20;
  private static final ThreadMXBean THREAD = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final List<String> CODECS =
      List.of("UNCOMPRESSED", "SNAPPY", "UNCOMPRESSED", "GZIP", "ZSTD", "UNCOMPRESSED", "LZ4_RAW");
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          """
      message m {
        required int64 id;
        optional group s { optional int32 day (DATE); optional int96 old; }
        optional group a (LIST) { repeated group list { optional group element {
          optional binary text (STRING);
          required double x;
          optional fixed_len_byte_array(9) price (DECIMAL(21, 2));
          repeated boolean flags;
        }}}
        optional group m (MAP) { repeated group key_value {
          required int32 key;
          optional binary value (DECIMAL(18, 0));
        }}
        optional group v (VARIANT(1)) {
          required binary metadata;
          optional binary value;
          optional group typed_value { required group xs {
            optional group typed_value (LIST) { repeated group list { required group element {
              optional binary value;
              optional int32 typed_value;
            }}}
          }}
        }
      }
      """);

  @TempDir Path folder;
  private int open;

  private record Range(int from, int to) {}

  static IntStream files() {
    return IntStream.range(0, FILES);
  }

  @ParameterizedTest
  @MethodSource("files")
  void everyTryEndsInRowsOrInOurOwnError(int seed) {
    // This only ends a hang. A try is held to its second in CPU time, which a busy machine does not
    // add to.
    assertTimeoutPreemptively(Duration.ofSeconds(300L + TRIES), () -> damageOneFile(seed));
  }

  private void damageOneFile(int seed) throws IOException {
    boolean checksums = seed % 4 == 0;
    byte[] whole = write(seed, checksums);
    List<List<Object>> rows = readAll(whole);
    List<Range> pages = pageBodies(whole);
    int refused = 0;
    for (int attempt = 0; attempt < TRIES; attempt++) {
      Random random = new Random(seed * 1_000_003L + attempt * 7919L);
      boolean inPage = attempt % 3 == 0;
      byte[] damaged =
          damage(
              whole,
              inPage ? pages.get(random.nextInt(pages.size())) : new Range(0, whole.length),
              random);
      String label = "file " + seed + ", attempt " + attempt;
      long time = THREAD.getCurrentThreadCpuTime();
      long memory = THREAD.getCurrentThreadAllocatedBytes();
      try {
        List<List<Object>> found = readAll(damaged);
        if (checksums && inPage) {
          assertThat(found).as(label).isEqualTo(rows);
        }
      } catch (NestedParquetException e) {
        refused++;
        if (!e.getMessage().contains(NAME) || e.getMessage().contains("Exception")) {
          throw new AssertionError(label, e);
        }
        if (inPage && damaged.length == whole.length) {
          assertThat(e).as(label).hasMessageContainingAll("row group", "column");
        }
      } catch (RuntimeException | VirtualMachineError e) {
        throw new AssertionError(label, e);
      }
      assertThat(open).as("open files, " + label).isZero();
      assertThat(THREAD.getCurrentThreadAllocatedBytes() - memory)
          .as(label)
          .isLessThan(MAX_ALLOCATED);
      assertThat(Duration.ofNanos(THREAD.getCurrentThreadCpuTime() - time))
          .as(label)
          .isLessThan(Duration.ofSeconds(1));
    }
    assertThat(refused).isPositive();
  }

  private static byte[] damage(byte[] whole, Range range, Random random) {
    byte[] bytes = whole.clone();
    int at = random.nextInt(range.from, range.to);
    int end = Math.min(range.to, at + 1 + random.nextInt(1 << random.nextInt(6)));
    switch (random.nextInt(range.from == 0 ? 7 : 5)) {
      case 0 -> bytes[at] = (byte) (bytes[at] ^ (1 << random.nextInt(8)));
      case 1 -> bytes[at] = (byte) random.nextInt();
      case 2 -> Arrays.fill(bytes, at, end, (byte) 0);
      case 3 -> IntStream.range(at, end).forEach(i -> bytes[i] = (byte) random.nextInt());
      case 4 -> {
        // The largest count, as a varint.
        end = Math.min(range.to, at + 5);
        Arrays.fill(bytes, at, end, (byte) 0xFE);
        bytes[end - 1] = 0x07;
      }
      case 5 -> {
        return Arrays.copyOf(bytes, at);
      }
      default -> {
        System.arraycopy(whole, end, bytes, at, whole.length - end);
        return Arrays.copyOf(bytes, whole.length - (end - at));
      }
    }
    return bytes;
  }

  /**
   * Every list as a value, every node, and a filtered product, in the schema that the bytes
   * themselves give.
   */
  private List<List<Object>> readAll(byte[] bytes) {
    PinnedFiles listed = pin(bytes);
    FileSchema schema = listed.footer(listed.firstReadable()).schema();
    PinnedFiles files =
        listed.readAs(new ReadSchema(schema.recordType(), schema.variants(), FieldIds.NONE, NAME));
    Node root = Node.root(schema.recordType());
    List<List<Object>> rows = new ArrayList<>();
    for (Field field : root.fields()) {
      if (field.type() instanceof FieldType.Repeated type) {
        ScanTerm list = new ScanColumn.ListValue(Occurrence.ROOT, FieldPath.of(field.name()), type);
        ScanPlan plan =
            new ScanPlan(
                List.of(Occurrence.ROOT), List.of(), List.of(list), null, ScanPlan.NO_LIMIT);
        rows.addAll(Scans.run(files, plan, Scans.ONE_SPLIT, new ScanSettings(32, true)).rows());
      }
    }
    for (Node node : root.subtree()) {
      rows.addAll(scan(files, Relations.node(node, "_"), List.of()));
    }
    Relation product = Relations.flatten(root, root.children(), JoinKind.OUTER, "_");
    rows.addAll(scan(files, product, List.of()));
    if (product.find(List.of("id")) instanceof OutputField.Scalar id
        && id.value().type().equals(ScalarType.BIGINT)) {
      rows.addAll(
          scan(
              files,
              product,
              List.of(Call.test(Operator.EQUAL, id.value(), Constant.of(ScalarType.BIGINT, 17)))));
    }
    return rows;
  }

  private static List<List<Object>> scan(
      PinnedFiles files, Relation relation, List<ScanTerm> filters) {
    ScanPlan plan =
        new ScanPlan(
            relation.occurrences(),
            filters,
            OutputField.expressions(relation.fields()),
            null,
            ScanPlan.NO_LIMIT);
    return Scans.run(files, plan, Scans.ONE_SPLIT, new ScanSettings(32, true)).rows();
  }

  private PinnedFiles pin(byte[] bytes) {
    return new PinnedFiles(
        List.of(new DataFile(0, NAME, bytes.length, 0)),
        file -> new MemoryFile(bytes),
        TypeOptions.DEFAULT);
  }

  private List<Range> pageBodies(byte[] bytes) throws IOException {
    PinnedFiles files = pin(bytes);
    List<Range> bodies = new ArrayList<>();
    for (RowGroupInfo rowGroup : files.footer(files.firstReadable()).rowGroups()) {
      for (ChunkInfo chunk : rowGroup.chunks()) {
        ByteArrayInputStream in =
            new ByteArrayInputStream(bytes, (int) chunk.offset(), (int) chunk.length());
        while (in.available() > 0) {
          int length = Util.readPageHeader(in).getCompressed_page_size();
          int body = (int) (chunk.offset() + chunk.length()) - in.available();
          bodies.add(new Range(body, body + length));
          in.skipNBytes(length);
        }
      }
    }
    return bodies;
  }

  private byte[] write(int seed, boolean checksums) throws IOException {
    Random random = new Random(seed);
    Path path = folder.resolve(NAME);
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(path))
            .withConf(new PlainParquetConfiguration())
            .withType(SCHEMA)
            .withCompressionCodec(CompressionCodecName.valueOf(CODECS.get(seed % CODECS.size())))
            .withWriterVersion(seed % 8 < 4 ? WriterVersion.PARQUET_2_0 : WriterVersion.PARQUET_1_0)
            .withDictionaryEncoding(seed % 3 == 0)
            .withByteStreamSplitEncoding(seed % 5 == 0)
            .withPageWriteChecksumEnabled(checksums)
            .withBloomFilterEnabled("id", true)
            .withMaxBloomFilterBytes(64)
            .withMinRowCountForPageSizeCheck(1)
            .withPageRowCountLimit(12)
            .withRowGroupRowCountLimit(24)
            .build()) {
      for (long id = 0; id < 36; id++) {
        Group record = new SimpleGroup(SCHEMA).append("id", id);
        fill(record, 1, random);
        writer.write(record);
      }
    }
    return Files.readAllBytes(path);
  }

  private static void fill(Group group, int firstField, Random random) {
    for (int i = firstField; i < group.getType().getFieldCount(); i++) {
      Type field = group.getType().getType(i);
      int count =
          switch (field.getRepetition()) {
            case REQUIRED -> 1;
            case OPTIONAL -> Math.min(1, random.nextInt(6));
            case REPEATED -> random.nextInt(4);
          };
      for (; count > 0; count--) {
        if (field.isPrimitive()) {
          addValue(group, i, random.nextInt(5));
        } else if (field.getName().equals("v")) {
          fillVariant(group.addGroup(i), random);
        } else {
          fill(group.addGroup(i), 0, random);
        }
      }
    }
  }

  /** An object with a field that is not shredded, and a list that is. */
  private static void fillVariant(Group variant, Random random) {
    VariantBuilder builder = new VariantBuilder();
    VariantObjectBuilder object = builder.startObject();
    object.appendKey("rest");
    VariantObjectBuilder inner = object.startObject();
    inner.appendKey("xs");
    inner.appendInt(random.nextInt(5));
    object.endObject();
    builder.endObject();
    Variant rest = builder.build();
    variant.append("metadata", Binary.fromConstantByteBuffer(rest.getMetadataBuffer()));
    variant.append("value", Binary.fromConstantByteBuffer(rest.getValueBuffer()));
    Group list = variant.addGroup("typed_value").addGroup("xs").addGroup("typed_value");
    for (int count = random.nextInt(3); count > 0; count--) {
      list.addGroup("list").addGroup("element").append("typed_value", count);
    }
  }

  private static void addValue(Group group, int field, int number) {
    IntFunction<Binary> bytes =
        length -> Binary.fromString(Integer.toString(number).repeat(length));
    switch (group.getType().getType(field).asPrimitiveType().getPrimitiveTypeName()) {
      case BOOLEAN -> group.add(field, number % 2 == 0);
      case INT32 -> group.add(field, number * 1000);
      case DOUBLE -> group.add(field, number / 3.0);
      case INT96 -> group.add(field, bytes.apply(12));
      case FIXED_LEN_BYTE_ARRAY -> group.add(field, bytes.apply(9));
      default -> group.add(field, bytes.apply(1 + number));
    }
  }

  private final class MemoryFile implements FileSource {
    private final byte[] bytes;

    MemoryFile(byte[] bytes) {
      this.bytes = bytes;
      open++;
    }

    @Override
    public String name() {
      return NAME;
    }

    @Override
    public long length() {
      return bytes.length;
    }

    @Override
    public void readFully(long position, byte[] into, int offset, int length) {
      System.arraycopy(bytes, Math.toIntExact(position), into, offset, length);
    }

    /** About half of the files are read as from an object store. */
    @Override
    public boolean isRemote() {
      return Arrays.hashCode(bytes) % 2 == 0;
    }

    @Override
    public void close() {
      open--;
    }
  }
}
