package dev.nestedparquet.bridge;

import static org.apache.spark.sql.SaveMode.ErrorIfExists;
import static org.apache.spark.sql.SaveMode.Overwrite;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A result's folder must hold just the files that were written. */
class StoredFilesTest {
  private static final String PROGRAM = "for u in Users union {(followers := u.followers)}";

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(ResultForm.class)
  void aFileThatIsMissingAddedOrChangedIsRefusedByName(ResultForm form) throws IOException {
    form.write(PROGRAM, out(), ErrorIfExists);
    Path part = ResultForm.part(out());
    String name = folder.resolve("out").relativize(part).toString();

    Path aside = Files.move(part, folder.resolve("aside"));
    assertRefused(name + " is missing");
    Files.move(aside, part);

    Path copy = Files.copy(part, part.resolveSibling("copy.parquet"));
    assertRefused("copy.parquet was added");
    Files.delete(copy);

    Files.writeString(part.resolveSibling(".DS_Store"), "hidden from every reader");
    Files.delete(part.resolveSibling("_SUCCESS"));
    assertThat(open(out()).toDF().count()).isEqualTo(TestSpark.frame("Users").count());

    Files.writeString(part, "more", StandardOpenOption.APPEND);
    assertRefused(name + " has " + Files.size(part) + " bytes");
  }

  @Test
  void aMissingManifestIsRefusedByName() throws IOException {
    ResultForm.SHREDDED.write(PROGRAM, out(), ErrorIfExists);
    Files.delete(folder.resolve("out/_shredded.json"));
    assertRefused("_shredded.json is missing");
  }

  @Test
  void aStoredFileThatGoesMissingLaterIsNeverIgnored() throws IOException {
    ResultForm.SHREDDED.write(PROGRAM, out(), ErrorIfExists);
    SparkSession lenient = TestSpark.session().newSession();
    lenient.conf().set("spark.sql.files.ignoreMissingFiles", true);
    lenient.conf().set("spark.sql.files.ignoreCorruptFiles", true);
    Result result = Nrc.on(lenient).input("R", out()).run("R");
    Path part = ResultForm.part(out());
    Files.delete(part);
    assertThatThrownBy(() -> TestSpark.rows(result))
        .hasStackTraceContaining(part.getFileName().toString());
  }

  @Test
  void relationsOfTwoResultsAreNeverMixed() {
    ScriptedFileSystem.register(TestSpark.session().sparkContext().hadoopConfiguration());
    String target = ScriptedFileSystem.path(folder.resolve("out"));
    ResultForm.SHREDDED.write("{(ids := {1})}", target, ErrorIfExists);
    AtomicBoolean first = new AtomicBoolean(true);
    ScriptedFileSystem.Script overwriter =
        (operation, path) -> {
          if (operation == ScriptedFileSystem.Operation.STATUS
              && path.getName().equals("bag-1")
              && first.getAndSet(false)) {
            ResultForm.SHREDDED.write("{(ids := {2})}", target, Overwrite);
          }
        };
    ScriptedFileSystem.succeeds(
        overwriter,
        () ->
            assertThatThrownBy(() -> open(target))
                .hasMessageContaining("was replaced while it was opened"));
  }

  private void assertRefused(String fault) {
    assertThatThrownBy(() -> open(out())).hasMessageContainingAll(out(), fault);
  }

  private String out() {
    return folder.resolve("out").toString();
  }

  private static Result open(String path) {
    return Nrc.on(TestSpark.session()).input("R", path).run("R");
  }
}
