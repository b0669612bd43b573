package dev.nestedparquet.jmh;

import static dev.nestedparquet.jmh.Engine.REWRITTEN;
import static dev.nestedparquet.jmh.Engine.STOCK;

import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.jmh.Data.Input;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.execution.QueryExecution;

/** Unchanged queries on slow storage, and on very many files. */
final class StorageSuites {
  private static final List<Engine> ENGINES = List.of(STOCK, REWRITTEN);
  private static final int SMALL_FILES = 50;
  private static final int MANY_FILES = 100_000;
  private static final int FILES_IN_FOLDER = 1000;

  private StorageSuites() {}

  static Suite objectStore(Data data) {
    Input customers = data.input(Generator.TPCH_CUSTOMERS, "customers");
    List<Case> five =
        RewriteSuites.fiveQueries(
            (name, sql) -> delayed(name, sql, "$customers", customers, customers.file()));

    long few = Math.max(SMALL_FILES, Math.round(50_000 * data.scale()));
    long more = few * 6 / 5;
    Events many =
        new Events(
            data.folder("storage").resolve("many"), few, (int) Math.min(SMALL_FILES, few / 25));
    Events one = new Events(data.folder("storage").resolve("one"), more, 1);
    List<Case> lean =
        List.of(
            many.query("one leaf", "sum(e.v)", "true"),
            many.query("leaf and root", "sum(e.v + id)", "true"),
            many.query("range", "sum(e.v + id)", "e.v >= 0 AND e.v < 500000"),
            many.query("Bloom filter", "count(*), max(name)", "e.v IN (5, 77, 901, 4000, 12345)"),
            many.query("lookup", "id, e.v", "id = " + few / 2),
            one.query("one file", "max(length(e.text)), max(e.v)", "true"),
            one.query("lookup in one file", "e.text", "id = " + more * 59 / 60));
    return new Suite(
        "object-store",
        "With " + DelayedFileSystem.DELAY_MILLIS + " ms for each request",
        ENGINES,
        Stream.concat(five.stream(), lean.stream()).toList(),
        List.of(
            Target.faster(REWRITTEN, STOCK, five, 3),
            Target.fasterInEach(REWRITTEN, STOCK, lean, 1)));
  }

  /**
   * Times what the driver does from a query's text to its partitions, and keeps those in the heap.
   */
  static Suite manyFiles(Data data) {
    int count = (int) Math.max(1, MANY_FILES * data.scale());
    Links links = new Links(data.folder("storage").resolve("links"), count);
    AtomicReference<QueryExecution> kept = new AtomicReference<>();
    Form.Setup setup =
        session -> {
          String table = session.view(session.spark().read().parquet(links.folder.toString()));
          String sql =
              "SELECT id, part, e.v FROM " + table + " LATERAL VIEW explode(l) AS e WHERE e.v > 0";
          return () -> {
            kept.set(null);
            kept.set(session.spark().sql(sql).queryExecution());
            return Answer.of(
                List.of(List.of(Objects.requireNonNull(kept.get()).toRdd().getNumPartitions())));
          };
        };
    List<Case> cases =
        List.of(Case.named("planning").withAll(ENGINES, new Form(List.of(links), setup)));
    return new Suite(
        "many-files",
        "Planning " + count + " files",
        ENGINES,
        cases,
        List.of(Target.faster(REWRITTEN, STOCK, cases, 0.8)));
  }

  private static Case delayed(
      String name, String sql, String placeholder, Generated input, Path path) {
    Form.Setup setup =
        session -> {
          String text =
              sql.replace(placeholder, session.view(DelayedFileSystem.read(session.spark(), path)));
          return () -> session.askSpark(text);
        };
    return Case.named(name).withAll(ENGINES, new Form(List.of(input), setup));
  }

  /** Records with ten elements each, whose field {@code v} is random and has a Bloom filter. */
  private record Events(Path folder, long records, int files) implements Generated {
    Case query(String name, String select, String where) {
      String sql =
          "SELECT %s FROM $events LATERAL VIEW explode(l) AS e WHERE %s".formatted(select, where);
      return delayed(name, sql, "$events", this, folder);
    }

    @Override
    public void generateIfMissing(Session session) {
      if (Files.exists(folder.resolve("_SUCCESS"))) {
        return;
      }
      session
          .spark()
          .range(0, records, 1, files)
          .selectExpr(
              "id",
              "md5(string(id)) AS name",
              """
              transform(sequence(1, 10), i -> named_struct('k', id * 10 + i, 'text', sha2(string(id * 10 + i), 256),
                'v', xxhash64(id, i) % 1000000, 'w', xxhash64(i, id))) AS l
              """)
          .write()
          .mode(SaveMode.Overwrite)
          .option("parquet.bloom.filter.enabled#l.list.element.v", true)
          .option("parquet.bloom.filter.expected.ndv#l.list.element.v", 10_000)
          .parquet(folder.toString());
    }
  }

  /** Partition folders of hard links to a small file, which take no room. */
  private record Links(Path folder, int count) implements Generated {
    @Override
    public void generateIfMissing(Session session) throws IOException {
      if (Files.exists(folder.resolve("_SUCCESS"))) {
        return;
      }
      Events source = new Events(folder.resolveSibling("linked"), 1, 1);
      source.generateIfMissing(session);
      Path small;
      try (DirectoryStream<Path> written = Files.newDirectoryStream(source.folder, "part-*")) {
        small = written.iterator().next();
      }
      for (int first = 0; first < count; first += FILES_IN_FOLDER) {
        // A file can have only so many links, so each folder has a copy.
        Path part = Files.createDirectories(folder.resolve("part=" + first / FILES_IN_FOLDER));
        Path copy =
            Files.copy(
                small, part.resolve(small.getFileName()), StandardCopyOption.REPLACE_EXISTING);
        for (int i = first + 1; i < Math.min(count, first + FILES_IN_FOLDER); i++) {
          Path link = part.resolve(i + "-" + small.getFileName());
          Files.deleteIfExists(link);
          Files.createLink(link, copy);
        }
      }
      Files.createFile(folder.resolve("_SUCCESS"));
    }
  }
}
