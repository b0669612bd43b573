package dev.nestedparquet.cli;

import static dev.nestedparquet.cli.Run.USERS;
import static dev.nestedparquet.cli.Run.npq;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that start no Spark. */
class ScanCommandTest {
  @TempDir Path folder;

  @Test
  void drawsTheSchema() {
    assertThat(npq("schema", USERS).result())
        .isEqualTo(
            """
            (root)
            │  userId: bigint
            │  name: string
            ├─ followers
            │     value: bigint
            └─ posts
               │  text: string
               ├─ posts.reactions
               │     userId: bigint
               │     emoji: string
               └─ posts.comments
                  │  userId: bigint
                  │  text: string
                  └─ posts.comments.likes
                        value: bigint
            """);
  }

  @Test
  void printsANodeAsATable() {
    assertThat(
            npq("scan", USERS, "--node=posts.reactions", "--columns=emoji,userId", "--limit=2")
                .result())
        .isEqualTo(
            """
            emoji  userId
            -----  ------
            🎉          2
            👍          3
            (2 rows)
            """);
  }

  @Test
  void printsAnOuterFlattening() {
    assertThat(
            npq(
                    "scan",
                    USERS,
                    "--flatten=posts",
                    "--outer",
                    "--columns=name,posts.text",
                    "--format=CSV")
                .result())
        .isEqualTo(
            """
            name,posts.text
            otter,Found a new mud slide
            otter,The river is high today
            heron,Stood still for three hours
            beaver,The dam is finished
            newt,
            vole,
            """);
  }

  @Test
  void printsListsAndMapsAsJsonInEveryFormat() {
    String file = "src/test/resources/lists-and-maps.parquet";

    assertThat(npq("scan", file, "--format=csv").result()).isEqualTo("id,_sk\n1,0\n2,1\n");
    assertThat(npq("scan", file, "--columns=visits,scores", "--format=json").result())
        .isEqualTo(
            """
            {"visits":[{"day":"2024-02-29","pages":["a",null]},null],"scores":{"1":0.5,"2":null}}
            {"visits":[],"scores":null}
            """);
    assertThat(npq("scan", file, "--columns=id,scores", "--format=csv").result())
        .isEqualTo("id,scores\n1,\"{\"\"1\"\":0.5,\"\"2\"\":null}\"\n2,\n");
    assertThat(npq("scan", file, "--columns=id,visits").result())
        .isEqualTo(
            """
            id  visits
            --  ----------------------------------------------
             1  [{"day":"2024-02-29","pages":["a",null]},null]
             2  []
            (2 rows)
            """);
  }

  @Test
  void renamesTheKeys() {
    assertThat(
            npq("scan", USERS, "--node=posts", "--key-prefix=k_", "--limit=0", "--format=csv")
                .result())
        .isEqualTo("text,k_sk,k_ak0,k_pos\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "--node=post | 'post' | 'posts'",
        "--flatten=posts.coments | 'posts.coments' | 'posts.comments'",
        "--columns=nam | 'nam' | 'name'",
        "--format=jsn | 'jsn' | 'json'",
        "--limt=1 | '--limt=1' | '--limit'",
        "--limit=-1 | --limit | -1",
        "--limit=few | --limit | 'few'",
        "--outer | --outer | --flatten",
        "--columns= | --columns | name"
      })
  void namesABadOption(String option, String fault, String hint) {
    npq("scan", USERS, option).failsWith(fault, hint);
  }

  @Test
  void namesAnUnknownCommand() {
    npq("scna", USERS).failsWith("'scna'", "'scan'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"schema", "scan"})
  void namesABadFile(String command) throws IOException {
    byte[] whole = Files.readAllBytes(Path.of(USERS));
    Files.write(folder.resolve("empty.parquet"), new byte[0]);
    Files.write(folder.resolve("cut.parquet"), Arrays.copyOf(whole, whole.length / 2));
    Files.writeString(folder.resolve("text.parquet"), "name,age\notter,3\n");
    for (String name : new String[] {"missing", "empty", "cut", "text"}) {
      npq(command, folder.resolve(name + ".parquet").toString()).failsWith(name + ".parquet");
    }
  }

  @Test
  void warnsThatATableFormatIsReadAsPlainFiles() throws IOException {
    Files.createDirectory(folder.resolve("_delta_log"));
    Path file = Files.copy(Path.of(Run.USERS), folder.resolve("part.parquet"));

    for (Path path : new Path[] {folder, file}) {
      Run run = npq("scan", path.toString());
      assertThat(run.status()).isZero();
      assertThat(run.err()).startsWith("npq: warning: ").contains("Delta", "deleted rows");
    }
  }

  @Test
  void marksAResultThatADamagedPageCutShort() throws IOException {
    npq("generate", "depth", folder.toString(), "--scale=0.01").result();
    Path file = folder.resolve("depth-0.parquet");
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, bytes.length * 3 / 4, bytes.length * 19 / 20, (byte) 0xff);
    Files.write(file, bytes);

    Run run = npq("scan", file.toString(), "--format=csv");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("depth-0.parquet", "incomplete");
    assertThat(run.out()).startsWith("id,v0").endsWith("\n" + Output.INCOMPLETE + "\n");
  }

  @Test
  void generatesAndOverwritesOnlyWhenAsked() {
    String target = folder.resolve("new").toString();
    assertThat(npq("generate", "users", target).result()).isEqualTo(target + "/users.parquet\n");
    npq("generate", "users", target).failsWith("users.parquet exists", "--overwrite");
    npq("generate", "users", target, "--overwrite").result();
    npq("generate", "tweet", target).failsWith("'tweet'", "'tweets'");
    npq("generate", "depth", target, "--scale=0").failsWith("scale");
    npq("generate", "visit-log", target, "--zipf=5").failsWith("Zipf", "0 to 4");
    assertThat(npq("scan", target).result()).endsWith("(5 rows)\n");
  }
}
