package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JoinTreeTest {
  private static final NestedFiles USERS =
      NestedFiles.open(Path.of("src/test/resources/Users.parquet"));

  /**
   * The examples of "Nested Parquet Is Flat, Why Not Use It?"; P, C, R, L and F are its letters.
   */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          I   | P    | P.text                        | 6  | P
          II  | P    | name, P.text                  | 6  | join(sk = ak0, <root>, P)
          III | C    | name, C.text                  | 7  | join(sk = ak0, <root>, C)
          IV  | R, C | R.userId, C.userId            | 5  | join(ak1 = ak1, R, C)
          V   | R, F | R.userId, F.value             | 13 | join(ak0 = ak0, R, F)
          VI  | L    | userId, C.userId, L.value     | 9  | join(sk = ak0, <root>, join(sk = ak2, C, L))
          VII | L, F | name, P.text, L.value, F.value | 13 | join(ak0 = ak0, join(sk = ak0, <root>, join(sk = ak1, P, L)), F)
          """)
  void joinsOnlyTheNodesThatAreNeeded(
      String example, String nodes, String columns, int rows, String tree) throws IOException {
    Query query = USERS.flatten(spelled(nodes)).select(spelled(columns));

    assertThat(query.explain()).as(example).isEqualTo(spelled(tree));
    assertThat(Scans.rows(query)).hasSize(rows);
  }

  @Test
  void testsEachFilterAsLowAsItCanAndThoseThatCanFailLast() {
    Term follower = Term.column("followers.value");
    Term reactor = Term.column("posts.reactions.userId");
    Query query =
        USERS
            .flatten("followers", "posts.reactions")
            .select("_sk")
            .where(reactor.plus(1).greaterThan(2L))
            .where(follower.equalTo(reactor))
            .where(follower.isNotNull())
            .where(follower.lessThan(9L))
            .where(Term.column("name").equalTo("ada"));

    assertThat(query.explain())
        .isEqualTo(
            spelled(
                "filter([(F.value = R.userId), ((R.userId + 1) > 2)], join(ak0 = ak0, "
                    + "filter([(name = 'ada'), (F.value < 9)], join(sk = ak0, <root>, F)), R))"));
  }

  private static String spelled(String text) {
    return text.replace("L", "C.likes")
        .replace("C", "P.comments")
        .replace("R", "P.reactions")
        .replace("P", "posts")
        .replace("F", "followers");
  }
}
