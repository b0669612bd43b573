package dev.nestedparquet.datasets;

import dev.nestedparquet.datasets.Generator.IfExists;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Writes tables under hidden names, and renames them once all are whole. A Parquet writer that is
 * closed after a failure leaves a valid file with rows missing, which must never be seen.
 */
final class TableFiles {
  private TableFiles() {}

  static void write(List<Table<?>> tables, Path folder, IfExists ifExists) throws IOException {
    if (!Files.isDirectory(folder)) {
      if (Files.exists(folder)) {
        throw new NotDirectoryException(folder.toString());
      }
      Files.createDirectories(folder);
    }
    for (Table<?> table : tables) {
      checkTarget(folder.resolve(table.fileName()), ifExists);
    }
    Map<Path, Path> targets = new LinkedHashMap<>();
    try {
      for (Table<?> table : tables) {
        Path draft = folder.resolve("." + table.name() + "-" + UUID.randomUUID() + ".tmp");
        draft.toFile().deleteOnExit();
        targets.put(draft, folder.resolve(table.fileName()));
        table.write(draft);
      }
      for (Map.Entry<Path, Path> move : targets.entrySet()) {
        if (ifExists == IfExists.REPLACE) {
          Files.move(move.getKey(), move.getValue(), StandardCopyOption.ATOMIC_MOVE);
        } else {
          Files.move(move.getKey(), move.getValue());
        }
      }
    } finally {
      for (Path draft : targets.keySet()) {
        Files.deleteIfExists(draft);
      }
    }
  }

  private static void checkTarget(Path target, IfExists ifExists) throws IOException {
    if (Files.isDirectory(target)) {
      throw new FileSystemException(target.toString(), null, "a folder has this name");
    }
    if (ifExists == IfExists.FAIL && Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      throw new FileAlreadyExistsException(target.toString());
    }
  }
}
