package dev.nestedparquet.jointree.internal.split;

import dev.nestedparquet.jointree.internal.join.RowGroupScan;
import dev.nestedparquet.scan.internal.file.FileSource;
import dev.nestedparquet.scan.internal.file.Footer;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.internal.TypeOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** One listing of files, whose keys therefore agree among all its scans. It keeps their footers. */
public final class PinnedFiles {
  private static final int FOOTER_THREADS = 16;

  private final List<DataFile> files;
  private final FileOpener opener;
  private final TypeOptions types;
  private final Map<DataFile, Footer> footers = new ConcurrentHashMap<>();

  /** Numbers the files in the order of their locations. One that was listed twice counts once. */
  public PinnedFiles(Collection<DataFile> listed, FileOpener opener, TypeOptions types) {
    Map<String, DataFile> sorted = new TreeMap<>();
    listed.forEach(file -> sorted.put(file.location(), file));
    if (sorted.size() > RowGroupScan.MAX_FILES) {
      throw new NestedParquetException(
          "There are %d files, but keys are limited to %d in one relation."
              .formatted(sorted.size(), RowGroupScan.MAX_FILES));
    }
    List<DataFile> numbered = new ArrayList<>();
    for (DataFile file : sorted.values()) {
      numbered.add(new DataFile(numbered.size(), file.location(), file.length(), file.modified()));
    }
    this.files = List.copyOf(numbered);
    this.opener = opener;
    this.types = types;
  }

  /** Whether a file or folder holds no data, as {@code _SUCCESS} and checksums do. */
  public static boolean isHidden(String name) {
    return name.startsWith(".")
        || (name.startsWith("_") && !name.contains("="))
        || name.endsWith("._COPYING_");
  }

  public List<DataFile> files() {
    return files;
  }

  public FileOpener opener() {
    return opener;
  }

  public TypeOptions types() {
    return types;
  }

  public Footer footer(DataFile file) {
    Footer footer = footers.get(file);
    if (footer == null) {
      try (FileSource source = opener.open(file)) {
        footer = Footer.read(source, types);
      } catch (IOException e) {
        throw ReadFailures.of(file.location(), e);
      }
      footers.put(file, footer);
    }
    return footer;
  }

  /** A few files, spread over the set, whose footers are loaded to stand for all in an estimate. */
  public List<DataFile> sample() {
    int step = (files.size() + FOOTER_THREADS - 1) / FOOTER_THREADS;
    List<DataFile> sample = files.stream().filter(file -> file.index() % step == 0).toList();
    loadFooters(sample);
    return sample;
  }

  Optional<Footer> loadedFooter(DataFile file) {
    return Optional.ofNullable(footers.get(file));
  }

  /** Reads footers side by side, as each takes a round trip or two. */
  public void loadFooters(List<DataFile> wanted) {
    List<DataFile> missing = wanted.stream().filter(file -> !footers.containsKey(file)).toList();
    if (missing.size() > 1) {
      try (Workers workers = new Workers(Math.min(FOOTER_THREADS, missing.size()))) {
        missing.stream()
            .map(file -> workers.submit(() -> footer(file)))
            .toList()
            .forEach(Workers::await);
      }
    }
  }
}
