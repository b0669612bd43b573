package dev.nestedparquet.jmh;

import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.datasets.Generator.IfExists;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;

/** The generated files of one scale, in {@code root/scale-N/DATASET/}. */
record Data(Path root, double scale) {
  Input input(Generator generator, String table) {
    return new Input(this, generator, table);
  }

  Data times(int factor) {
    return new Data(root, BigDecimal.valueOf(scale).multiply(new BigDecimal(factor)).doubleValue());
  }

  String scaleText() {
    return BigDecimal.valueOf(scale).stripTrailingZeros().toPlainString();
  }

  /** One file, which may not exist yet. */
  record Input(Data data, Generator generator, String table) {
    Path file() {
      return folder().resolve(table + ".parquet");
    }

    /** The file's path as an SQL string, for DuckDB. */
    String quoted() {
      return "'" + file().toString().replace("'", "''") + "'";
    }

    void generateIfMissing() throws IOException {
      if (!Files.exists(file())) {
        System.err.println("Generating " + folder());
        generator.write(folder(), data.scale, Generator.DEFAULT_SEED, IfExists.FAIL);
      }
    }

    private Path folder() {
      return data.root.resolve("scale-" + data.scaleText()).resolve(generator.toString());
    }
  }
}
