package dev.nestedparquet.bridge;

import static org.apache.spark.sql.SaveMode.ErrorIfExists;
import static org.apache.spark.sql.SaveMode.Overwrite;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.bridge.ScriptedFileSystem.Operation;
import dev.nestedparquet.bridge.ScriptedFileSystem.Script;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What an overwrite refuses, and what can be read after one. */
class OverwriteTest {
  private static final String NEXT = "select r.value + 1 from r in R";
  private static final SparkSession SPARK = TestSpark.session();
  private static final Nrc NRC = Nrc.on(SPARK);

  @TempDir Path folder;

  @BeforeAll
  static void registerFileSystem() {
    ScriptedFileSystem.register(SPARK.sparkContext().hadoopConfiguration());
  }

  @ParameterizedTest
  @EnumSource(ResultForm.class)
  void refusesATargetWithAnythingElseInIt(ResultForm form) throws IOException {
    form.write("{1}", out(), ErrorIfExists);
    for (String name :
        List.of(
            "notes.txt",
            "users.parquet",
            "part-list.csv",
            ".git/HEAD",
            "_delta_log/0.json",
            "monday/part-0.parquet",
            "day=1/notes.txt")) {
      Path file = folder.resolve("out").resolve(name);
      Files.createDirectories(file.getParent());
      Files.writeString(file, "mine");
      assertThatThrownBy(() -> form.write("{2}", out(), Overwrite))
          .hasMessageContainingAll("Cannot overwrite", out(), name.split("/", 2)[0]);
      Files.delete(file);
      if (name.contains("/")) {
        Files.delete(file.getParent());
      }
    }
    assertThat(values(out())).containsExactly(1L);
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @Test
  void theScratchFolderOfAKilledTaskDoesNotStopAnOverwrite() throws IOException {
    Path shredded = TestSpark.folder("scratch-shredded");
    Path nested = TestSpark.folder("scratch-nested");
    Result users = TestSpark.run("Users");
    users.writeShredded(shredded.toString(), Overwrite);
    users.writeNested(nested.toString(), Overwrite);
    Path inShredded = Files.createDirectories(shredded.resolve("bag-0/_temporary"));
    Path inNested = Files.createDirectories(nested.resolve("_temporary"));

    users.writeShredded(shredded.toString(), Overwrite);
    users.writeNested(nested.toString(), Overwrite);

    assertThat(inShredded).doesNotExist();
    assertThat(inNested).doesNotExist();
  }

  @Test
  void replacesAFileOnlyIfItIsParquet() throws IOException {
    Path notes = Files.writeString(folder.resolve("notes.parquet"), "mine");
    assertThatThrownBy(() -> ResultForm.NESTED.write("{2}", notes.toString(), Overwrite))
        .hasMessageContaining("is not a Parquet file");
    assertThat(notes).hasContent("mine");

    ResultForm.NESTED.write("{1}", out(), ErrorIfExists);
    String single = Files.copy(ResultForm.part(out()), folder.resolve("one.parquet")).toString();
    NRC.input("R", single).run(NEXT).writeNested(single, Overwrite);
    assertThat(values(single)).containsExactly(2L);
  }

  @Test
  void refusesAFileThatArrivesDuringTheWrite() {
    String target = ScriptedFileSystem.path(folder.resolve("out"));
    ResultForm.NESTED.write("{1}", target, ErrorIfExists);
    Path notes = folder.resolve("out/notes.txt");
    Script intruder =
        (operation, path) -> {
          if (path.toString().contains("_temporary")) {
            Files.writeString(notes, "mine");
          }
        };
    assertThat(
            ScriptedFileSystem.succeeds(
                intruder, () -> ResultForm.NESTED.write("{2}", target, Overwrite)))
        .isFalse();
    assertThat(notes).hasContent("mine");
  }

  @ParameterizedTest
  @EnumSource(ResultForm.class)
  void refusesAnInputInsideTheTarget(ResultForm form) throws IOException {
    writePartitions();
    String inner = out() + "/day=1";
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of(inner));
    SparkSession v2 = SPARK.newSession();
    v2.conf().set("spark.sql.sources.useV1SourceList", "");
    for (Nrc nrc :
        List.of(
            NRC.input("R", inner),
            NRC.input("R", inner).strategy(Strategy.STANDARD),
            NRC.input("R", ResultForm.part(inner).toString()),
            NRC.input("R", "file://" + out() + "/../out/day=1/"),
            NRC.input("R", folder + "/o*/day=[1]"),
            NRC.input("R", link.toString()),
            NRC.input("R", SPARK.read().parquet(inner)),
            Nrc.on(v2).input("R", v2.read().parquet(inner)),
            NRC.input(
                "R",
                SPARK.sql(
                    "SELECT (SELECT max(value) FROM parquet.`%s`) AS value".formatted(inner))),
            NRC.input("R", SPARK.read().format("nested-parquet").load(inner).select("value")),
            NRC.input("R", NRC.input("Q", inner).run("Q")),
            NRC.input("R", NRC.input("Q", inner).run("Q").toDF()))) {
      assertThatThrownBy(() -> form.write(nrc.run(NEXT), out(), Overwrite))
          .hasMessageContainingAll("Cannot overwrite", "lies inside it");
    }
    assertThat(SPARK.read().parquet(out()).count()).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource(ResultForm.class)
  void theTargetItselfMayBeAnInput(ResultForm form) {
    writePartitions();
    form.write(NRC.input("R", out()).run(NEXT), out(), Overwrite);
    form.write(NRC.input("R", out()).run(NEXT), out(), Overwrite);
    form.write(NRC.input("R", NRC.input("R", out()).run(NEXT)).run(NEXT), out(), Overwrite);
    form.write(NRC.input("R", NRC.input("R", out()).run("R").toDF()).run(NEXT), out(), Overwrite);
    assertThat(values(out())).containsExactlyInAnyOrder(5L, 6L);
  }

  @Test
  void filesOfOtherWritersArePartsWhereTheTargetIsTheInput() throws IOException {
    SPARK.sql("SELECT 1L AS value").write().parquet(out());
    Files.move(ResultForm.part(out()), folder.resolve("out/000000_0"));
    NRC.input("R", out()).run(NEXT).writeNested(out(), Overwrite);
    assertThat(values(out())).containsExactly(2L);
  }

  @ParameterizedTest
  @EnumSource(ResultForm.class)
  void theSessionReadsTheNewRowsThoughItCachedTheOld(ResultForm form) {
    form.write("{1}", out(), ErrorIfExists);
    String files = form == ResultForm.NESTED ? out() : out() + "/bag-0";
    Dataset<Row> plain = SPARK.read().parquet(files).cache();
    Dataset<Row> ours = NRC.input("R", out()).run("R").toDF().cache();
    try {
      assertThat(plain.collectAsList()).isEqualTo(ours.collectAsList());
      form.write("{2}", out(), Overwrite);
      assertThat(values(out())).containsExactly(2L);
      assertThat(TestSpark.rows(NRC.strategy(Strategy.STANDARD).input("R", out()).run("R")))
          .containsExactly(List.of(2L));
      assertThat(SPARK.read().parquet(files).first().getLong(0)).isEqualTo(2);
    } finally {
      plain.unpersist(true);
      ours.unpersist(true);
    }
  }

  @Test
  void aCachedStoredResultIsNotTakenForOneThatAnotherProcessPutThere() throws IOException {
    ResultForm.SHREDDED.write("{1}", out(), ErrorIfExists);
    ResultForm.SHREDDED.write("{2}", out() + "2", ErrorIfExists);
    Dataset<Row> cached = NRC.input("R", out()).run("R").toDF().cache();
    try {
      assertThat(cached.count()).isEqualTo(1);
      Files.move(folder.resolve("out"), folder.resolve("gone"));
      Files.move(folder.resolve("out2"), folder.resolve("out"));
      assertThat(values(out())).containsExactly(2L);
    } finally {
      cached.unpersist(true);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"out[1]", "out*", "out{1,2}", "out[", "{a/b"})
  void aPathIsNoPattern(String name) {
    ResultForm.NESTED.write("{7}", out() + "1", ErrorIfExists);
    String target = folder.resolve(name).toString();
    ResultForm.SHREDDED.write("{1}", target, ErrorIfExists);
    NRC.input("R", target).run(NEXT).writeNested(target, Overwrite);
    NRC.input("R", target).strategy(Strategy.STANDARD).run(NEXT).writeNested(target, Overwrite);
    assertThat(values(target)).containsExactly(3L);
    assertThat(values(out() + "1")).containsExactly(7L);
  }

  /** From the failing step on nothing works, as if the driver had been killed there. */
  @ParameterizedTest
  @EnumSource(ResultForm.class)
  void aResultOpensWhereverTheDriverIsKilled(ResultForm form) {
    String target = ScriptedFileSystem.path(folder.resolve("out"));
    form.write("{1}", target, ErrorIfExists);
    long value = 1;
    for (int step = 1; step <= 3; step++) {
      AtomicInteger left = new AtomicInteger(step);
      Script kill =
          (operation, path) -> {
            if ((changesFolders(operation, path) ? left.decrementAndGet() : left.get()) <= 0) {
              throw new IOException("killed");
            }
          };
      Result next = NRC.input("R", target).run(NEXT);
      ScriptedFileSystem.succeeds(kill, () -> form.write(next, target, Overwrite));
      assertThat(left.get()).isNotPositive();
      value += step == 3 ? 1 : 0;
      assertThat(values(target)).containsExactly(value);
      assertThatThrownBy(() -> form.write("{0}", target, ErrorIfExists))
          .hasMessageContaining("already exists");
    }
  }

  @ParameterizedTest
  @EnumSource(ResultForm.class)
  void aRollbackLeavesAnotherWritersResult(ResultForm form) {
    String target = ScriptedFileSystem.path(folder.resolve("out"));
    form.write("{1}", target, ErrorIfExists);
    AtomicInteger steps = new AtomicInteger();
    Script other =
        (operation, path) -> {
          if (changesFolders(operation, path) && steps.incrementAndGet() == 2) {
            form.write("{3}", target, Overwrite);
            throw new IOException("the target exists");
          }
        };
    assertThat(ScriptedFileSystem.succeeds(other, () -> form.write("{2}", target, Overwrite)))
        .isFalse();
    assertThat(values(target)).containsExactly(3L);
  }

  @ParameterizedTest
  @EnumSource(ResultForm.class)
  void theSecondOfTwoWritersToANewTargetFails(ResultForm form) {
    String target = ScriptedFileSystem.path(folder.resolve("out"));
    AtomicBoolean first = new AtomicBoolean(true);
    Script other =
        (operation, path) -> {
          if (changesFolders(operation, path) && first.getAndSet(false)) {
            form.write("{3}", target, ErrorIfExists);
          }
        };
    assertThat(ScriptedFileSystem.succeeds(other, () -> form.write("{2}", target, ErrorIfExists)))
        .isFalse();
    assertThat(values(target)).containsExactly(3L);
  }

  /** Leaves out what Spark's committer does while the new folder is filled. */
  private static boolean changesFolders(Operation operation, org.apache.hadoop.fs.Path path) {
    return (operation == Operation.RENAME || operation == Operation.DELETE)
        && !path.toString().matches(".*(_temporary|\\.spark-staging).*");
  }

  private void writePartitions() {
    SPARK
        .sql("SELECT id AS value, id AS day FROM range(0, 2, 1, 1)")
        .write()
        .partitionBy("day")
        .parquet(out());
  }

  private String out() {
    return folder.resolve("out").toString();
  }

  private static List<Long> values(String path) {
    return NRC.input("R", path).run("R").toDF().collectAsList().stream()
        .map(row -> row.getLong(0))
        .toList();
  }
}
