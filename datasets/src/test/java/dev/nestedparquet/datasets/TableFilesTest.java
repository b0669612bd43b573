package dev.nestedparquet.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.datasets.Generator.IfExists;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableFilesTest {
  private static final Layout.Struct<Long> ROW =
      Layout.<Long>struct().with("n", Layout.BIGINT, row -> row);
  private static final Table<Long> FIRST = new Table<>("first", ROW, List.of(1L));
  private static final Table<Long> SECOND = new Table<>("second", ROW, List.of(2L));

  @TempDir Path folder;

  @Test
  void aFailureMidwayLeavesTheFolderAsItWas() throws IOException {
    Path earlier = Files.writeString(folder.resolve("first.parquet"), "earlier");
    Table<Long> failing = new Table<>("second", ROW, Sequences.range(0, 9, row -> 1 / (5 - row)));
    assertThatThrownBy(() -> TableFiles.write(List.of(FIRST, failing), folder, IfExists.REPLACE))
        .isInstanceOf(ArithmeticException.class);
    assertThat(folder.toFile().list()).containsExactly("first.parquet");
    assertThat(earlier).hasContent("earlier");
  }

  @Test
  void replacesAFileOnlyWhenAsked() throws IOException {
    Path earlier = Files.writeString(folder.resolve("second.parquet"), "earlier");
    assertThatThrownBy(() -> TableFiles.write(List.of(FIRST, SECOND), folder, IfExists.FAIL))
        .isInstanceOf(FileAlreadyExistsException.class)
        .hasMessageContaining("second.parquet");
    assertThat(folder.toFile().list()).containsExactly("second.parquet");
    assertThat(earlier).hasContent("earlier");

    TableFiles.write(List.of(FIRST, SECOND), folder, IfExists.REPLACE);
    assertThat(folder.toFile().list()).containsOnly("first.parquet", "second.parquet");
    assertThat(Files.readAllBytes(earlier)).startsWith('P', 'A', 'R', '1');
  }

  @Test
  void refusesAFileAsTheFolder() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "earlier");
    assertThatThrownBy(() -> TableFiles.write(List.of(FIRST), file, IfExists.REPLACE))
        .isInstanceOf(NotDirectoryException.class);
  }
}
