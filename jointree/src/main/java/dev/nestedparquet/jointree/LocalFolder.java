package dev.nestedparquet.jointree;

import dev.nestedparquet.jointree.internal.split.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A folder of a {@code java.nio} file system. */
record LocalFolder(Path path) implements Folder {
  LocalFolder {
    path = path.toAbsolutePath().normalize();
  }

  @Override
  public String name() {
    return Objects.toString(path.getFileName(), "");
  }

  @Override
  public @Nullable Folder parent() {
    Path parent = path.getParent();
    return parent == null ? null : new LocalFolder(parent);
  }

  @Override
  public boolean hasSubfolder(String name) {
    return Files.isDirectory(path.resolve(name));
  }

  @Override
  public List<String> list(String subfolder) throws IOException {
    try (Stream<Path> entries = Files.list(path.resolve(subfolder))) {
      return entries.map(entry -> String.valueOf(entry.getFileName())).toList();
    }
  }

  @Override
  public boolean isRemote() {
    return false;
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
