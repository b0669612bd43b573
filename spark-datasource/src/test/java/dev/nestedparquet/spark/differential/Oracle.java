package dev.nestedparquet.spark.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.sql.SparkSession;

/** Holds our answer to a query against that of a session without the extension. */
record Oracle(SparkSession stock, SparkSession ours) {
  /** Returns our answer. */
  Answer check(RandomQuery query) {
    Answer expected = Answer.of(query, stock);
    Answer actual = Answer.of(query, ours);
    if (expected instanceof Answer.Rows sparks) {
      if (actual instanceof Answer.Failure failure) {
        throw new AssertionError("Spark runs this without an error", failure.cause());
      }
      assertSame(sparks, (Answer.Rows) actual);
    } else if (actual instanceof Answer.Rows rows) {
      assertErrorWasNeedless(query, rows);
    } else {
      assertSameError(query, (Answer.Failure) expected, (Answer.Failure) actual);
    }
    return actual;
  }

  private static void assertSame(Answer.Rows expected, Answer.Rows actual) {
    assertSameRows(expected, actual);
    assertThat(actual.frame().schema()).isEqualTo(expected.frame().schema());
    assertThat(actual.calls()).as("calls of user functions").isLessThanOrEqualTo(expected.calls());
  }

  private static void assertSameRows(Answer.Rows expected, Answer.Rows actual) {
    for (int i = 0; i < Math.min(expected.rows().size(), actual.rows().size()); i++) {
      assertThat(actual.rows().get(i))
          .as("row %d of %d, where Spark has %d", i, actual.rows().size(), expected.rows().size())
          .isEqualTo(expected.rows().get(i));
    }
    assertThat(actual.rows().size()).as("rows").isEqualTo(expected.rows().size());
  }

  /** An error may vanish only if the result is the same whatever value stands in for it. */
  private void assertErrorWasNeedless(RandomQuery query, Answer.Rows actual) {
    for (String standIn : List.of("NULL", "77L")) {
      if (Answer.of(query.defused(stock, standIn), stock) instanceof Answer.Rows defused) {
        assertSameRows(defused, actual);
      }
    }
  }

  /** Besides its hazards, a query may fail by chance. Either error may then come first. */
  private void assertSameError(RandomQuery query, Answer.Failure expected, Answer.Failure actual) {
    if (!actual.errorClass().equals(expected.errorClass())
        && !(isAboutAValue(actual) && failsByChance(query))) {
      throw new AssertionError("Spark fails with " + expected.errorClass(), actual.cause());
    }
  }

  private boolean failsByChance(RandomQuery query) {
    return Answer.of(query.defused(stock, "NULL"), stock) instanceof Answer.Failure;
  }

  private static boolean isAboutAValue(Answer.Failure failure) {
    return failure.errorClass().matches("(?!INTERNAL_ERROR|FAILED_READ_FILE)[A-Z_.]+");
  }
}
