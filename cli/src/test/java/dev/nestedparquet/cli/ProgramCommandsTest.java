package dev.nestedparquet.cli;

import static dev.nestedparquet.cli.Run.npq;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code npq run}, {@code explain} and {@code check}. */
class ProgramCommandsTest {
  private static final String USERS = "--input=Users=" + Run.USERS;
  private static final String NESTED = "{(id := 1, tags := range(2))}";
  private static final String NESTED_ROW = "{\"id\":1,\"tags\":[0,1]}\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"shredded", "STANDARD"})
  void printsTheResult(String strategy) throws IOException {
    String file =
        program(
            "(n := count(select c from u in Users, p in u.posts, c in p.comments"
                + " where contains(c.text, word)), x := x)");
    Run run =
        npq(
            "run",
            file,
            USERS,
            "--param=word=\"fun\"",
            "--param=x=-1.5",
            "--strategy",
            strategy,
            "--format=csv");
    assertThat(run.result()).isEqualTo("n,x\n2,-1.5\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--strategy=shredded", "--shredded"})
  void writesAResultThatIsAnInputAgain(String form) throws IOException {
    String target = folder.resolve("out").toString();
    assertThat(npq("run", program("{0}"), "--output", target, form).result()).isEmpty();
    npq("run", program(NESTED), "--output", target, form)
        .failsWith(target, "already exists", "overwrite");
    npq("run", program(NESTED), "--output", target, form, "--overwrite").result();
    assertThat(npq("run", program("X"), "--input", "X=" + target, "--format=json").result())
        .isEqualTo(NESTED_ROW);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--strategy=shredded", "--shredded"})
  void overwritesNothingButAResult(String form) throws IOException {
    Path data = Files.createDirectory(folder.resolve("data"));
    Path users = Files.copy(Path.of(Run.USERS), data.resolve("users.parquet"));
    String file = program("count(Users)");
    npq("run", file, "--input=Users=" + users, "--output=" + data, form, "--overwrite")
        .failsWith("Cannot overwrite", "users.parquet lies inside it");
    npq("run", file, USERS, "--output=" + data, form, "--overwrite")
        .failsWith("Cannot overwrite", "it holds users.parquet");
    assertThat(users).hasSameBinaryContentAs(Path.of(Run.USERS));
  }

  @Test
  void keepsChosenBagsNested() throws IOException {
    Path target = folder.resolve("out");
    String file = program("{(tags := range(2), ids := {7})}");
    npq("run", file, "--output=" + target, "--shredded", "--keep-nested=tag")
        .failsWith("Did you mean 'tags'?");
    npq("run", file, "--output=" + target, "--shredded", "--keep-nested=tags").result();
    assertThat(target.resolve("bag-1")).exists();
    assertThat(target.resolve("bag-2")).doesNotExist();
    assertThat(npq("run", program("X"), "--input=X=" + target, "--format=json").result())
        .isEqualTo("{\"tags\":[0,1],\"ids\":[7]}\n");
  }

  @Test
  void checkPrintsTheTypeAndRunsNothing() throws IOException {
    Path file = folder.resolve("utf16.nrc");
    Files.writeString(file, "select u.userId + 9223372036854775807\r\nfrom u in Users", UTF_16);
    assertThat(npq("check", file.toString(), USERS).result()).isEqualTo("{(value: int)}\n");
    npq("run", file.toString(), USERS).failsWith("verflow");
  }

  @Test
  void explainNamesTheNodesAndRunsNoLoop() throws IOException {
    String file =
        program(
            "for u in Users union for p in u.posts union {repeat x := p.text step x while true}");
    assertThat(npq("explain", file, USERS).result()).contains("posts");
    npq("run", file, USERS, "--max-steps=2").failsWith("has taken 2 steps", "--max-steps");
  }

  @Test
  void errorsNameTheFile() throws IOException {
    String file = program("for u in Users union\n  {u.nmae}");
    npq("check", file, USERS).failsWith(file + ":2:6: unknown field 'nmae'; did you mean 'name'?");
    npq("run", program("1 +")).failsWith(file + ":1:4: expected an expression");
    npq("run", folder.resolve("gone.nrc").toString()).failsWith("gone.nrc: no such program file");
    npq("run", program("X"), "--input=X=" + folder.resolve("gone")).failsWith("gone");
  }

  @Test
  void refusesOptionsThatMakeNoSense() throws IOException {
    String file = program("1");
    npq("run", file, "--shredded").failsWith("--shredded needs --output");
    npq("run", file, "--output=x", "--keep-nested=a").failsWith("--keep-nested needs --shredded");
    npq("run", file, "--output=x", "--format=csv").failsWith("--format is for printed results");
    npq("run", file, "--input=users.parquet").failsWith("--input takes NAME=PATH");
    npq("run", file, USERS, USERS).failsWith("names Users twice");
    npq("run", file, "--param=city=Lyon").failsWith("city must be a literal");
    npq("run", file, "--strategy=shreded").failsWith("shredded");
    npq("run", file, "--max-steps=0").failsWith("must be positive");
  }

  private String program(String text) throws IOException {
    return Files.writeString(folder.resolve("query.nrc"), text).toString();
  }
}
