package dev.nestedparquet.jmh;

import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.datasets.Generator.IfExists;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** The generated files of one scale, in {@code root/scale-N/DATASET/}. */
record Data(Path root, double scale, double zipf, int copies) {
  Data(Path root, double scale) {
    this(root, scale, 0, 1);
  }

  /** The same with skewed keys, in {@code root/scale-N-zipf-F/}. */
  Data skewed(double factor) {
    return new Data(root, scale, factor, copies);
  }

  /** The same with each file as a folder of copies, in {@code root/scale-N-copies-C/}. */
  Data copied(int times) {
    return new Data(root, scale, zipf, times);
  }

  Path folder(String dataSet) {
    String skew = zipf == 0 ? "" : "-zipf-" + zipf;
    String copied = copies == 1 ? "" : "-copies-" + copies;
    return root.resolve("scale-" + scaleText() + skew + copied).resolve(dataSet);
  }

  Input input(Generator generator, String table) {
    return new Input(this, generator, table);
  }

  Data times(int factor) {
    return new Data(root, BigDecimal.valueOf(scale).multiply(new BigDecimal(factor)).doubleValue());
  }

  String scaleText() {
    return BigDecimal.valueOf(scale).stripTrailingZeros().toPlainString();
  }

  /** One file, or one folder of its copies, which may not exist yet. */
  record Input(Data data, Generator generator, String table) implements Generated {
    Path file() {
      return folder().resolve(table + ".parquet");
    }

    /** The file's path as an SQL string, for DuckDB. */
    String quoted() {
      Path files = data.copies == 1 ? file() : file().resolve("*.parquet");
      return "'" + files.toString().replace("'", "''") + "'";
    }

    @Override
    public void generateIfMissing(Session session) throws IOException {
      if (Files.exists(file())) {
        return;
      }
      System.err.println("Generating " + folder());
      if (data.copies == 1) {
        generator.write(folder(), data.scale, data.zipf, Generator.DEFAULT_SEED, IfExists.FAIL);
        return;
      }
      Input original = data.copied(1).input(generator, table);
      original.generateIfMissing(session);
      Path draft = Files.createDirectories(folder().resolve("." + table));
      for (int copy = 0; copy < data.copies; copy++) {
        Files.copy(
            original.file(), draft.resolve(copy + ".parquet"), StandardCopyOption.REPLACE_EXISTING);
      }
      Files.move(draft, file());
    }

    private Path folder() {
      return data.folder(generator.toString());
    }
  }
}
