package dev.nestedparquet.bridge.internal.input;

import static dev.nestedparquet.bridge.ScriptedFileSystem.succeeds;
import static dev.nestedparquet.bridge.ScriptedFileSystem.succeedsByCopying;
import static org.apache.spark.sql.SaveMode.ErrorIfExists;
import static org.apache.spark.sql.SaveMode.Overwrite;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.bridge.ScriptedFileSystem;
import dev.nestedparquet.bridge.ScriptedFileSystem.Operation;
import dev.nestedparquet.bridge.ScriptedFileSystem.Script;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.sql.SaveMode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A failure, or another writer, before each single operation of a write. Spark takes no part. */
class PublisherTest {
  private static final Configuration HADOOP = ScriptedFileSystem.register(new Configuration());
  private static final String NOTHING = "nothing";

  @TempDir File folder;
  private Path target;
  private FileSystem files;

  /** Acts before the operations whose numbers lie in a range. */
  private static final class Steps implements Script {
    private final int first;
    private final int last;
    private final Script action;
    private int count;

    Steps(int first, int last, Script action) {
      this.first = first;
      this.last = last;
      this.action = action;
    }

    @Override
    public void before(Operation operation, Path path) throws IOException {
      count++;
      if (count >= first && count <= last) {
        action.before(operation, path);
      }
    }

    boolean reached() {
      return count >= first;
    }
  }

  @BeforeEach
  void findTarget() throws IOException {
    Path path = new Path(ScriptedFileSystem.path(folder.toPath().resolve("out")));
    files = path.getFileSystem(HADOOP);
    target = files.makeQualified(path);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneFailureLeavesAWholeResultAtTheTarget(boolean renamesCopy) throws IOException {
    Steps failure;
    int step = 0;
    do {
      startWith("old");
      step++;
      failure = new Steps(step, step, PublisherTest::fail);
      Runnable write = () -> write("new", Overwrite);
      boolean written = renamesCopy ? succeedsByCopying(failure, write) : succeeds(failure, write);
      assertThat(files.exists(target)).as("step %d", step).isTrue();
      assertThat(read()).as("step %d", step).isIn(written ? List.of("new") : List.of("old", "new"));
    } while (failure.reached());
    assertThat(step).isGreaterThan(10);
    assertThat(folder.list()).containsExactly("out");
  }

  @Test
  void aResultOpensAfterAnyTwoWritersWereKilled() throws IOException {
    Steps first;
    int step = 0;
    do {
      step++;
      Steps second;
      int later = 0;
      do {
        startWith("old");
        first = new Steps(step, Integer.MAX_VALUE, PublisherTest::fail);
        succeeds(onChanges(first), () -> write("a", Overwrite));
        String before = read();
        assertThat(before).as("step %d", step).isIn("old", "a");

        second = new Steps(++later, Integer.MAX_VALUE, PublisherTest::fail);
        succeeds(onChanges(second), () -> write("b", Overwrite));
        assertThat(read()).as("steps %d and %d", step, later).isIn(before, "b");
      } while (second.reached());

      assertThat(read()).isEqualTo("b");
      files.delete(target, true);
      assertThat(read()).as("A deleted result does not come back").isEqualTo(NOTHING);
    } while (first.reached());
  }

  @ParameterizedTest
  @CsvSource({
    "nothing, ErrorIfExists, ErrorIfExists",
    "nothing, ErrorIfExists, Overwrite",
    "nothing, Overwrite, ErrorIfExists",
    "nothing, Overwrite, Overwrite",
    "old, Overwrite, ErrorIfExists",
    "old, Overwrite, Overwrite"
  })
  void aWritersResultIsReplacedOnlyOnRequest(String start, SaveMode modeOfA, SaveMode modeOfB)
      throws IOException {
    for (boolean thenFails : List.of(false, true)) {
      Steps meeting;
      int step = 0;
      do {
        startWith(start);
        AtomicBoolean b = new AtomicBoolean();
        step++;
        meeting =
            new Steps(
                step,
                step,
                (operation, path) -> {
                  b.set(succeeds((o, p) -> {}, () -> write("b", modeOfB)));
                  if (thenFails) {
                    fail(operation, path);
                  }
                });
        boolean a = succeeds(meeting, () -> write("a", modeOfA));

        String found = read();
        String where = "step %d, failing: %s, a: %s, b: %s".formatted(step, thenFails, a, b);
        if (b.get() && modeOfB == ErrorIfExists) {
          assertThat(start).as(where).isEqualTo(NOTHING);
        }
        if (a && b.get()) {
          assertThat(found).as(where).isIn("a", "b");
          assertThat(found.equals("a") ? modeOfA : modeOfB).as(where).isEqualTo(Overwrite);
        } else if (a) {
          assertThat(found).as(where).isEqualTo("a");
        } else if (b.get()) {
          assertThat(found).as(where).isEqualTo("b");
        } else {
          assertThat(thenFails).as(where).isTrue();
          assertThat(found).as(where).isIn(start, "a");
        }
        if (!thenFails) {
          assertThat(folder.list()).as(where).containsExactly("out");
        }
      } while (meeting.reached());
    }
  }

  @Test
  void writesIntoAFolderThatCannotBeListed() throws IOException {
    Script denial =
        (operation, path) -> {
          if (operation == Operation.LIST && path.equals(target.getParent())) {
            throw new AccessControlException();
          }
        };
    assertThat(succeeds(denial, () -> write("new", ErrorIfExists))).isTrue();
    assertThat(read()).isEqualTo("new");
  }

  /** To be killed before a look at the files is the same as before the next change to them. */
  private static Script onChanges(Script script) {
    return (operation, path) -> {
      if (operation == Operation.RENAME || operation == Operation.DELETE) {
        script.before(operation, path);
      }
    };
  }

  private static void fail(Operation operation, Path path) throws IOException {
    throw new IOException("Failed: " + operation + " " + path);
  }

  private void startWith(String result) {
    FileUtil.fullyDeleteContents(folder);
    if (!result.equals(NOTHING)) {
      write(result, ErrorIfExists);
    }
  }

  private void write(String result, SaveMode mode) {
    Publisher.publish(
        HADOOP,
        target.toString(),
        mode,
        InputPaths.union(List.of()),
        to -> {
          for (String name : namesOf(result)) {
            java.nio.file.Path file = java.nio.file.Path.of(to.toUri().getPath(), name);
            Files.createDirectories(file.getParent());
            Files.createFile(file);
          }
        });
  }

  /** The result that a reader finds, or the files if they are not just those of one result. */
  private String read() throws IOException {
    Optional<Path> content = Staging.locate(files, target);
    if (content.isEmpty()) {
      return NOTHING;
    }
    Set<String> names = FileList.all(files, content.get()).names();
    return List.of("old", "new", "a", "b").stream()
        .filter(result -> namesOf(result).equals(names))
        .findFirst()
        .orElse(names.toString());
  }

  private static Set<String> namesOf(String result) {
    return Set.of("_SUCCESS", "bag-0/part-" + result + ".parquet");
  }
}
