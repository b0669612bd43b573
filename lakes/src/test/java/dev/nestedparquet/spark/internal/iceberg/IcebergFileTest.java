package dev.nestedparquet.spark.internal.iceberg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.scan.internal.file.ByteRange;
import java.io.IOException;
import java.util.List;
import org.apache.iceberg.inmemory.InMemoryInputFile;
import org.apache.iceberg.io.SeekableInputStream;
import org.junit.jupiter.api.Test;

class IcebergFileTest {
  private static final byte[] BYTES = {0, 1, 2, 3, 4, 5, 6, 7};

  @Test
  void givesEachRangeItsOwnBytes() throws Exception {
    try (IcebergFile file = new IcebergFile(new InMemoryInputFile(BYTES), BYTES.length)) {
      var results = file.readRanges(List.of(new ByteRange(1, 3), new ByteRange(6, 8)));

      assertThat(results.get(0).get().array()).containsExactly(1, 2);
      assertThat(results.get(1).get().array()).containsExactly(6, 7);
    }
  }

  @Test
  void aStreamThatEndsEarlyIsAFailure() {
    try (IcebergFile file = new IcebergFile(new InMemoryInputFile(BYTES), 16)) {
      assertThatThrownBy(() -> file.readFully(4, new byte[8], 0, 8))
          .isInstanceOf(IOException.class);
    }
  }

  @Test
  void aClientsUncheckedFailureIsNotTakenForDamagedData() {
    InMemoryInputFile unreachable =
        new InMemoryInputFile(BYTES) {
          @Override
          public SeekableInputStream newStream() {
            throw new IllegalStateException("The connection was reset");
          }
        };
    try (IcebergFile file = new IcebergFile(unreachable, BYTES.length)) {
      assertThatThrownBy(() -> file.readRanges(List.of(new ByteRange(0, 4))).get(0).get())
          .cause()
          .isInstanceOf(IOException.class)
          .hasMessageContaining("reset");
    }
  }
}
