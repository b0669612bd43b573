package dev.nestedparquet.jointree;

import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.ManagedFolders;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.scan.internal.file.FileSource;
import dev.nestedparquet.scan.internal.file.LocalFileSource;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.internal.TypeOptions;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lists the data files under paths of {@code java.nio} file systems. Of a stream's folder, it lists
 * those that are committed.
 */
final class LocalListing extends SimpleFileVisitor<Path> {
  private static final System.Logger LOG = System.getLogger(ManagedFolders.LOGGER);

  private final Map<String, Path> paths = new HashMap<>();
  private final List<DataFile> files = new ArrayList<>();
  private final Set<Path> given;

  private final HiveFolders folders = new HiveFolders();
  private final Map<String, Map<String, String>> folderValues = new HashMap<>();

  private final ManagedFolders managed =
      new ManagedFolders(warning -> LOG.log(System.Logger.Level.WARNING, warning));

  /** The log of each stream whose folder the walk is in, the innermost first. */
  private final Deque<Map.Entry<Path, StreamLog>> streams = new ArrayDeque<>();

  private LocalListing(List<Path> given) {
    this.given = Set.copyOf(given);
  }

  static PinnedFiles pin(List<Path> paths) {
    return of(paths).pinned();
  }

  static LocalListing of(List<Path> paths) {
    if (paths.isEmpty()) {
      throw new NestedParquetException("Give at least one Parquet file or folder.");
    }
    LocalListing listing = new LocalListing(paths);
    for (Path path : paths) {
      int before = listing.files.size();
      try {
        Files.walkFileTree(path, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, listing);
      } catch (IOException e) {
        throw ReadFailures.of(path.toString(), e);
      }
      if (!Files.isDirectory(path)) {
        listing.managed.check(List.of(new LocalFolder(path.resolveSibling(""))));
      }
      if (listing.files.size() == before) {
        throw ReadFailures.of(Code.MISSING_FILE, path.toString(), "the folder holds no data files");
      }
      Path top = path.toAbsolutePath().normalize();
      for (DataFile file : listing.files.subList(before, listing.files.size())) {
        Path below = top.relativize(top.getFileSystem().getPath(file.location()));
        listing.folderValues.put(file.location(), listing.folders.add(below));
      }
    }
    return listing;
  }

  List<Field> partitionColumns() {
    return folders.columns();
  }

  PinnedFiles pinned() {
    List<Field> columns = partitionColumns();
    List<DataFile> partitioned = new ArrayList<>();
    for (DataFile file : files) {
      Map<String, String> values = Objects.requireNonNull(folderValues.get(file.location()));
      partitioned.add(
          new DataFile(
              0,
              file.location(),
              file.length(),
              file.modified(),
              HiveFolders.typed(values, columns)));
    }
    return new PinnedFiles(partitioned, this::open, TypeOptions.DEFAULT);
  }

  @Override
  public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes)
      throws IOException {
    if (isPassedOver(folder)) {
      return FileVisitResult.SKIP_SUBTREE;
    }
    LocalFolder entered = new LocalFolder(folder);
    if (entered.hasSubfolder(ManagedFolders.STREAM_LOG)) {
      streams.push(Map.entry(folder, new StreamLog(entered)));
      managed.followsLogOf(entered);
    }
    managed.check(List.of(entered));
    return FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException failure)
      throws IOException {
    if (failure != null) {
      throw failure;
    }
    if (!streams.isEmpty() && streams.getFirst().getKey().equals(folder)) {
      streams.pop().getValue().requireAllFound();
    }
    return FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
    if (!isPassedOver(file) && (streams.isEmpty() || streams.getFirst().getValue().tickOff(file))) {
      Path absolute = file.toAbsolutePath().normalize();
      paths.put(absolute.toString(), file);
      files.add(
          new DataFile(
              0, absolute.toString(), attributes.size(), attributes.lastModifiedTime().toMillis()));
    }
    return FileVisitResult.CONTINUE;
  }

  private boolean isPassedOver(Path path) {
    return !given.contains(path) && PinnedFiles.isHidden(String.valueOf(path.getFileName()));
  }

  private FileSource open(DataFile file) throws IOException {
    Path path = Objects.requireNonNull(paths.get(file.location()));
    file.requireUnchanged(Files.size(path), Files.getLastModifiedTime(path).toMillis());
    return new LocalFileSource(path);
  }
}
