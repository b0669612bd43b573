package dev.nestedparquet.jointree.internal.split;

import dev.nestedparquet.scan.internal.file.FileSource;
import dev.nestedparquet.schema.NestedParquetException;
import java.io.IOException;

/** Opens listed files. It may be used by several threads. */
@FunctionalInterface
public interface FileOpener {
  FileSource open(DataFile file) throws IOException;

  /** Whether what is left of a file should be passed over after this failure. */
  default boolean forgives(NestedParquetException failure) {
    return false;
  }
}
