package dev.nestedparquet.jointree;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ErrorCodesTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void copyTheSample() throws IOException {
    file = Files.copy(Path.of("../datasets/samples/users.parquet"), folder.resolve("a.parquet"));
  }

  @Test
  void aMistakeInTheQuery() {
    assertThat(code(() -> NestedFiles.open(file).node("nothing"))).isEqualTo(Code.INVALID_REQUEST);
  }

  @Test
  void aDamagedFooterOrPage() throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, 4, 64, (byte) 0xff);
    Files.write(file, bytes);
    NestedFiles opened = NestedFiles.open(file);
    assertThat(code(() -> read(opened))).isEqualTo(Code.CORRUPT_FILE);

    Arrays.fill(bytes, 4, bytes.length - 8, (byte) 0xff);
    Files.write(file, bytes);
    assertThat(code(() -> NestedFiles.open(file))).isEqualTo(Code.CORRUPT_FILE);
  }

  @Test
  void anEncryptedFile() throws IOException {
    Files.write(file, "PARE........PARE".getBytes(US_ASCII));

    assertThat(code(() -> NestedFiles.open(file))).isEqualTo(Code.UNSUPPORTED);
  }

  @Test
  void aFileThatChangesAndThenGoes() throws IOException {
    NestedFiles opened = NestedFiles.open(file);

    Files.setLastModifiedTime(file, FileTime.fromMillis(1_000));
    assertThat(code(() -> read(opened))).isEqualTo(Code.CHANGED_FILE);
    Files.delete(file);
    assertThat(code(() -> read(opened))).isEqualTo(Code.MISSING_FILE);
    assertThat(code(() -> NestedFiles.open(file))).isEqualTo(Code.MISSING_FILE);
    assertThat(code(() -> NestedFiles.open(folder))).isEqualTo(Code.MISSING_FILE);
  }

  @Test
  void failuresOfTheStorage() {
    assertThat(code(new AccessDeniedException("a"))).isEqualTo(Code.IO_FAILURE);
    assertThat(code(new SocketTimeoutException())).isEqualTo(Code.IO_FAILURE);
    assertThat(code(new InterruptedIOException())).isEqualTo(Code.INTERRUPTED);
  }

  private static Code code(IOException failure) {
    return ReadFailures.of("a", new UncheckedIOException(failure)).code();
  }

  private static Code code(ThrowingCallable failing) {
    return catchThrowableOfType(NestedParquetException.class, failing).code();
  }

  private static void read(NestedFiles files) throws IOException {
    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader reader = files.node("").read(allocator)) {
      while (reader.loadNextBatch()) {
        assertThat(reader.getVectorSchemaRoot().getRowCount()).isPositive();
      }
    }
  }
}
