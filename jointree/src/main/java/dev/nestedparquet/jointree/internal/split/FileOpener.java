package dev.nestedparquet.jointree.internal.split;

import dev.nestedparquet.scan.internal.file.FileSource;
import java.io.IOException;

/** Opens listed files. It may be used by several threads. */
@FunctionalInterface
public interface FileOpener {
  FileSource open(DataFile file) throws IOException;
}
