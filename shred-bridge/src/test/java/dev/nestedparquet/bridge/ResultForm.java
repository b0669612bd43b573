package dev.nestedparquet.bridge;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.sql.SaveMode;

/** The two ways to write a result. */
enum ResultForm {
  NESTED,
  SHREDDED;

  void write(Result result, String path, SaveMode mode) {
    if (this == NESTED) {
      result.writeNested(path, mode);
    } else {
      result.writeShredded(path, mode);
    }
  }

  void write(String program, String path, SaveMode mode) {
    write(TestSpark.run(program), path, mode);
  }

  /** The last Parquet file below a folder. */
  static Path part(String folder) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(folder))) {
      return files
          .filter(file -> file.getFileName().toString().startsWith("part-"))
          .max(Path::compareTo)
          .orElseThrow();
    }
  }
}
