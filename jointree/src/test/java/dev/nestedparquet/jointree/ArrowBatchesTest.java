package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.jointree.internal.arrow.ResultPlan;
import dev.nestedparquet.jointree.internal.arrow.ResultReader;
import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.Relations;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.jointree.internal.split.SplitSizes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorLoader;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.util.TransferPair;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a caller may do with the batches of an Arrow reader, and with one that has failed. */
class ArrowBatchesTest {
  @TempDir static Path folder;
  private static Query query;

  /** Keeps the reader's current batch, and returns what later shows it and lets it go. */
  private interface Keeper
      extends BiFunction<VectorSchemaRoot, BufferAllocator, Supplier<String>> {}

  @BeforeAll
  static void write() throws Exception {
    Path file = folder.resolve("rows.parquet");
    DuckDbFilesTest.run(
        """
        COPY (
          SELECT i AS id, CASE WHEN i %% 7 > 0 THEN 'text ' || i END AS text,
            CASE WHEN i %% 5 > 0 THEN {'even': i %% 2 = 0} END AS facts, range(i, i + i %% 3) AS next
          FROM range(7000) t(i)
        ) TO '%s'
        """
            .formatted(file));
    query = NestedFiles.open(file).node("").select("id", "text", "facts", "next");
  }

  @Test
  void aSliceOutlastsItsBatch() throws IOException {
    assertBatchesStay(
        (batch, allocator) -> {
          VectorSchemaRoot slice = batch.slice(0, batch.getRowCount());
          return () -> showAndClose(slice);
        });
  }

  @Test
  void anUnloadedBatchOutlastsTheNext() throws IOException {
    assertBatchesStay(
        (batch, allocator) -> {
          ArrowRecordBatch unloaded = new VectorUnloader(batch).getRecordBatch();
          List<Long> lengths = lengths(unloaded);
          return () -> {
            try (unloaded) {
              assertThat(lengths(unloaded)).isEqualTo(lengths);
              VectorSchemaRoot loaded = VectorSchemaRoot.create(batch.getSchema(), allocator);
              new VectorLoader(loaded).load(unloaded);
              return showAndClose(loaded);
            }
          };
        });
  }

  @Test
  void transferredVectorsOutlastTheirBatch() throws IOException {
    assertBatchesStay(
        (batch, allocator) -> {
          List<FieldVector> taken = new ArrayList<>();
          for (FieldVector vector : batch.getFieldVectors()) {
            TransferPair pair = vector.getTransferPair(allocator);
            pair.transfer();
            taken.add((FieldVector) pair.getTo());
          }
          return () -> showAndClose(new VectorSchemaRoot(taken));
        });
  }

  @Test
  void aRetainedBufferKeepsItsBytes() throws IOException {
    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader reader = query.read(allocator)) {
      reader.loadNextBatch();
      ArrowBuf ids = reader.getVectorSchemaRoot().getVector("id").getDataBuffer();
      ids.getReferenceManager().retain();
      try (ids) {
        assertThat(reader.loadNextBatch()).isTrue();
        assertThat(ids.getLong(5 * Long.BYTES)).isEqualTo(5);
      }
    }
  }

  @Test
  void aReaderThatMetAnErrorNeverGoesOnWithoutTheSplit() throws IOException {
    Path three = Files.createDirectory(folder.resolve("three"));
    for (String name : List.of("a", "b", "c")) {
      Files.copy(Path.of("src/test/resources/Users.parquet"), three.resolve(name + ".parquet"));
    }
    PinnedFiles listed = LocalListing.pin(List.of(three));
    Error error = new OutOfMemoryError("while b was read");
    PinnedFiles failing =
        new PinnedFiles(
            listed.files(),
            file -> {
              if (file.location().endsWith("b.parquet")) {
                throw error;
              }
              return listed.opener().open(file);
            },
            listed.types());
    Relation root = Relations.node(NestedFiles.open(three).root(), "_");
    ResultPlan plan = ResultPlan.rows(root, List.of(), root.fields(), ScanPlan.NO_LIMIT);
    SplitSizes onePerFile = new SplitSizes(3, 1, Long.MAX_VALUE);

    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader reader =
            new ResultReader(allocator, failing, plan, onePerFile, ScanSettings.DEFAULT)) {
      assertThat(reader.loadNextBatch()).isTrue();
      for (int call = 0; call < 3; call++) {
        assertThatThrownBy(reader::loadNextBatch).isSameAs(error);
      }
    }
  }

  private static void assertBatchesStay(Keeper keeper) throws IOException {
    List<String> expected = new ArrayList<>();
    List<Supplier<String>> kept = new ArrayList<>();
    List<String> found;
    try (BufferAllocator allocator = new RootAllocator()) {
      try (ArrowReader reader = query.read(allocator)) {
        while (reader.loadNextBatch()) {
          expected.add(reader.getVectorSchemaRoot().contentToTSVString());
          kept.add(keeper.apply(reader.getVectorSchemaRoot(), allocator));
        }
      }
      found = kept.stream().map(Supplier::get).toList();
    }
    assertThat(found).hasSizeGreaterThan(2).isEqualTo(expected);
  }

  private static List<Long> lengths(ArrowRecordBatch batch) {
    return batch.getBuffers().stream().map(ArrowBuf::readableBytes).toList();
  }

  private static String showAndClose(VectorSchemaRoot batch) {
    try (batch) {
      return batch.contentToTSVString();
    }
  }
}
