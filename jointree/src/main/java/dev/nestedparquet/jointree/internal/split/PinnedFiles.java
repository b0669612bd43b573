package dev.nestedparquet.jointree.internal.split;

import dev.nestedparquet.jointree.internal.join.RowGroupScan;
import dev.nestedparquet.scan.internal.file.FileSource;
import dev.nestedparquet.scan.internal.file.Footer;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.internal.ReadSchema;
import dev.nestedparquet.schema.internal.TypeOptions;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** One listing of files, whose keys therefore agree among all its scans. It keeps their footers. */
public final class PinnedFiles {
  private static final int FOOTER_THREADS = 16;

  private final List<DataFile> files;
  private final boolean whole;
  private final FileOpener opener;
  private final TypeOptions types;
  private final Map<Integer, Footer> footers;

  /**
   * Numbers the files in the order of their locations. One that was listed twice counts once, and
   * an empty one, as a failed job leaves, not at all unless there is no other.
   */
  public PinnedFiles(Collection<DataFile> listed, FileOpener opener, TypeOptions types) {
    this(number(listed), true, opener, types, new ConcurrentHashMap<>());
  }

  private PinnedFiles(
      List<DataFile> files,
      boolean whole,
      FileOpener opener,
      TypeOptions types,
      Map<Integer, Footer> footers) {
    this.files = files;
    this.whole = whole;
    this.opener = opener;
    this.types = types;
    this.footers = footers;
  }

  private static List<DataFile> number(Collection<DataFile> listed) {
    Map<String, DataFile> sorted = new TreeMap<>();
    listed.forEach(file -> sorted.put(file.location(), file));
    if (listed.stream().anyMatch(file -> file.length() > 0)) {
      sorted.values().removeIf(file -> file.length() == 0);
    }
    if (sorted.size() > RowGroupScan.MAX_FILES) {
      throw new NestedParquetException(
          Code.LIMIT_EXCEEDED,
          "There are %d files, but keys are limited to %d in one relation."
              .formatted(sorted.size(), RowGroupScan.MAX_FILES));
    }
    List<DataFile> numbered = new ArrayList<>();
    for (DataFile file : sorted.values()) {
      numbered.add(file.numbered(numbered.size()));
    }
    return List.copyOf(numbered);
  }

  /** Some of the files. They keep their numbers, and so their keys. */
  public PinnedFiles retain(Predicate<DataFile> wanted) {
    return new PinnedFiles(files.stream().filter(wanted).toList(), false, opener, types, footers);
  }

  /** The same files, now that the schema to read them as is known. */
  public PinnedFiles readAs(ReadSchema schema) {
    return new PinnedFiles(files, whole, opener, types.with(schema), footers);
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

  /** Whether this is the listing itself, and not a choice from it. */
  public boolean isWhole() {
    return whole;
  }

  public FileOpener opener() {
    return opener;
  }

  public TypeOptions types() {
    return types;
  }

  /** A file's footer; {@link Footer#NONE} if it cannot be read and the opener forgives that. */
  public Footer footer(DataFile file) {
    Footer footer = footers.get(file.index());
    if (footer == null) {
      footer = read(file);
      footers.put(file.index(), footer);
    }
    return footer;
  }

  /** The first file whose footer can be read. */
  public DataFile firstReadable() {
    return files.stream()
        .filter(file -> !footer(file).equals(Footer.NONE))
        .findFirst()
        .orElseThrow(
            () ->
                new NestedParquetException(
                    Code.CORRUPT_FILE, "No file can be read, so the schema is not known."));
  }

  /** Visits all readable footers in order. They are read side by side, and are not kept. */
  public void forEachFooter(BiConsumer<DataFile, Footer> visitor) {
    try (Workers workers = new Workers(FOOTER_THREADS)) {
      Deque<Future<Footer>> ahead = new ArrayDeque<>();
      Iterator<DataFile> unread = files.iterator();
      for (DataFile file : files) {
        while (unread.hasNext() && ahead.size() < 4 * FOOTER_THREADS) {
          DataFile next = unread.next();
          ahead.add(workers.submit(() -> loadedFooter(next).orElseGet(() -> read(next))));
        }
        Footer footer = Workers.await(ahead.removeFirst());
        if (!footer.equals(Footer.NONE)) {
          visitor.accept(file, footer);
        }
      }
    }
  }

  private Footer read(DataFile file) {
    NestedParquetException failure;
    try (FileSource source = opener.open(file)) {
      return Footer.read(source, types);
    } catch (IOException e) {
      failure = ReadFailures.of(file.location(), e);
    } catch (NestedParquetException e) {
      failure = e;
    }
    if (opener.forgives(failure)) {
      return Footer.NONE;
    }
    throw failure;
  }

  /**
   * A few files, spread over the set, whose footers are loaded to stand for all in an estimate. One
   * that cannot be read is left out: the query may yet prune it.
   */
  public List<DataFile> sample() {
    int step = (files.size() + FOOTER_THREADS - 1) / FOOTER_THREADS;
    List<DataFile> sample =
        IntStream.range(0, files.size()).filter(i -> i % step == 0).mapToObj(files::get).toList();
    load(sample, this::tryFooter);
    return sample.stream().filter(file -> footers.containsKey(file.index())).toList();
  }

  private void tryFooter(DataFile file) {
    try {
      footer(file);
    } catch (NestedParquetException unreadable) {
      // The task that reads the file will say why.
    }
  }

  Optional<Footer> loadedFooter(DataFile file) {
    return Optional.ofNullable(footers.get(file.index()));
  }

  /** Reads footers side by side, as each takes a round trip or two. */
  public void loadFooters(List<DataFile> wanted) {
    load(wanted, this::footer);
  }

  private void load(List<DataFile> wanted, Consumer<DataFile> reader) {
    List<DataFile> missing =
        wanted.stream().filter(file -> !footers.containsKey(file.index())).toList();
    if (missing.size() > 1) {
      try (Workers workers = new Workers(Math.min(FOOTER_THREADS, missing.size()))) {
        missing.stream()
            .map(file -> workers.submit(Executors.callable(() -> reader.accept(file))))
            .toList()
            .forEach(Workers::await);
      }
    } else {
      missing.forEach(reader);
    }
  }
}
