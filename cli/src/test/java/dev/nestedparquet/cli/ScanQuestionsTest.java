package dev.nestedparquet.cli;

import static dev.nestedparquet.cli.Run.USERS;
import static dev.nestedparquet.cli.Run.npq;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The options --where, --group-by and --aggregate. {@link ScanAgainstSparkTest} has their values.
 */
class ScanQuestionsTest {
  @Test
  void namesAnAggregateByItsAliasOrItsText() {
    assertThat(
            csv("--aggregate=COUNT(*), min(name) first", "--aggregate=sum(userId * 1.5) AS `a b`"))
        .isEqualTo("COUNT(*),first,a b\n5,beaver,22.5\n");
  }

  @Test
  void aggregatesNoRowsToOneRowButToNoGroup() {
    String none = "--where=name = NULL";
    assertThat(csv(none, "--aggregate=count(*) n, sum(userId) s")).isEqualTo("n,s\n0,\n");
    assertThat(csv(none, "--group-by=name", "--aggregate=count(*) n")).isEqualTo("name,n\n");
  }

  @Test
  void limitsAfterFilteringAndGrouping() {
    assertThat(csv("--where=userId > 1", "--where=name <> 'heron'", "--columns=name", "--limit=1"))
        .isEqualTo("name\nbeaver\n");
    assertThat(csv("--flatten=posts", "--group-by=name").lines())
        .containsExactlyInAnyOrder("name", "otter", "heron", "beaver");
    assertThat(csv("--flatten=posts", "--group-by=name", "--limit=2").lines()).hasSize(3);
  }

  @Test
  void aNodeSeesItsAncestorsButItsOwnNamesFirst() {
    String own =
        csv(
            "--node=posts.comments",
            "--where=name = 'otter' AND userId > 1",
            "--columns=name,posts.text,text,userId");
    String flat =
        csv(
            "--flatten=posts.comments",
            "--where=name = 'otter' AND posts.comments.userId > 1",
            "--columns=name,posts.text,posts.comments.text,posts.comments.userId");
    assertThat(own.lines().skip(1)).isNotEmpty().isEqualTo(flat.lines().skip(1).toList());
    assertThat(csv("--node=posts", "--group-by=name", "--aggregate=max(_pos) p").lines())
        .containsExactlyInAnyOrder("name,p", "otter,1", "heron,0", "beaver,0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "TIME '09:30' < '10:00:00.5'",
        "'it''s' = \"it's\"",
        "1 - 0.07 = 0.93",
        "9007199254740993 <> 9007199254740992.0",
        "-9223372036854775808 < 99999999999999999999",
        "DOUBLE 'NaN' > DOUBLE 'Infinity'",
        "TIMESTAMP '2024-01-01 01:00+01' = DATE '2024-01-01'",
        "TIMESTAMP '2024-01-01 05:30:00+05:30' = '2024-01-01T00:00:00Z'",
        "CASE userId WHEN 0 THEN false WHEN userId THEN true END",
        "2 + 3 * 4 - 1 - 1 = 12 -- a comment\r\n",
        "\uFEFFuserId\u00a0>\t0"
      })
  void holdsForEveryRow(String condition) {
    assertThat(csv("--where=" + condition, "--aggregate=count(*) n")).isEqualTo("n\n5\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          --where=                               | 1:1  | Unexpected end
          --where=userId >                       | 1:9  | Unexpected end
          --where=userId > 1 && true             | 1:12 | AND, OR or NOT
          --where=1 < userId < 3                 | 1:12 | Unexpected '<'
          --where=name = 'otter                  | 1:8  | not closed
          --where=name = ‘otter’                 | 1:8  | plain quotes
          --where=name = otter                   | 1:8  | single quotes
          --where=count(*) > 1                   | 1:7  | --aggregate
          --where=sum(userId) > 1                | 1:1  | --aggregate
          --where=size(followers) > 1            | 1:1  | Unknown function 'size'
          --where=userId > 2024-01-31            | 1:10 | '2024-01-31' for a date
          --where=WHERE userId > 1               | 1:7  | Leave out WHERE
          --where=CAST(userId AS int) = 1        | 1:13 | For a cast
          --where=userId::int = 1                | 1:7  | for a cast
          --where=name IS DISTINCT FROM 'a'      | 1:9  | IS NULL
          --where=user id = 1                    | 1:6  | backticks
          --where=userId = 1 OR nam = 'a'        | 1:15 | Did you mean 'name'?
          --where="name" IS NULL                 | 1:1  | `name` for the column
          --where=true AND name > 3              | 1:15 | name (string) and 3 (int)
          --where=userId + 1                     | 1:1  | must be boolean
          --where=userId LIKE '1%'               | 1:8  | bigint
          --where=name LIKE 'a\\'                | 1:6  | backslash
          --where=name LIKE name                 | 1:11 | pattern is a string
          --where=name IN ('a', 1)               | 1:6  | 1 (int)
          --where=DATE '2023-02-29' IS NULL      | 1:6  | is no date
          --where=DATE '2024-01-01' < '1/2/2024' | 1:19 | '2024-01-31'
          --where=X'abc' IS NULL                 | 1:2  | hexadecimal
          --where=lower(name) = 'a'              | 1:1  | npq sql has more
          --where=abs(1, 2) = 1                  | 1:1  | takes 1 argument
          --where=followers IS NULL              | 1:1  | flatten
          --where=posts.text = 'a'               | 1:1  | flatten
          --aggregate=name                       | 1:5  | count(*)
          --aggregate=count(*), sum(name)        | 1:11 | Only numbers
          --aggregate=sum(*)                     | 1:1  | Only count
          --aggregate=median(userId)             | 1:1  | avg, count, max, min, sum
          --aggregate=count(DISTINCT name)       | 1:7  | --group-by
          --aggregate=sum(userId) / 2            | 1:13 | Unexpected '/'
          """)
  void showsThePlaceOfAMistake(String option, String place, String hint) {
    String name = option.substring(0, option.indexOf('='));
    npq("scan", USERS, option).failsWith(name + ":" + place + ": ", hint, "^");
  }

  @Test
  void refusesOtherMistakes() {
    npq("scan", USERS, "--where=name || 'a' = 'b'").failsWith("to join strings");
    npq("scan", USERS, "--group-by=nam").failsWith("'nam'", "'name'");
    npq("scan", USERS, "--group-by=posts.text").failsWith("'posts' is a list", "flatten");
    npq("scan", USERS, "--group-by=name", "--columns=name").failsWith("leave out --columns");
    npq("scan", USERS, "--where=1 / (userId - 2) > 0").failsWith("Division by zero");
    npq("scan", USERS, "--where=" + "(".repeat(100_000)).failsWith("nests too deeply");
  }

  @Test
  void findsAMistakeBeforeItReadsData(@TempDir Path folder) throws IOException {
    byte[] bytes = Files.readAllBytes(Path.of(USERS));
    Arrays.fill(bytes, 4, 200, (byte) 0xff);
    String file = Files.write(folder.resolve("damaged.parquet"), bytes).toString();
    npq("scan", file, "--where=name > 'a'").failsWith("damaged.parquet");
    npq("scan", file, "--where=name > 1").failsWith("--where:1:6");
  }

  private static String csv(String... options) {
    Stream<String> command = Stream.of("scan", USERS, "--format=csv");
    return npq(Stream.concat(command, Stream.of(options)).toArray(String[]::new)).result();
  }
}
