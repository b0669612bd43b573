package dev.nestedparquet.nrc.internal.shred;

import static dev.nestedparquet.nrc.internal.check.CoreRules.rewritten;
import static dev.nestedparquet.nrc.internal.check.CoreRules.written;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RaiseConditionsTest {
  @Test
  void movesAConditionOutOfALoopThatItDoesNotRead() {
    assertRewrites(
        "for a in A union for b in B union if b.i == a.i && a.j > 1 then {b}",
        "for a in A union if a.j > 1 then (for b in B union if b.i == a.i then {b})");
  }

  @Test
  void putsAPlainConditionBeforeASubquery() {
    assertRewrites(
        "for a in A union if count(B) > a.i && a.j > 1 then {a}",
        "for a in A union if a.j > 1 && count(B) > a.i then {a}");
  }

  @Test
  void leavesAConditionThatCanFail() {
    assertLeaves("for a in A union for b in B union if a.j * 2 > 1 then {b}");
  }

  @Test
  void leavesASubquery() {
    assertLeaves("for a in A union for b in B union if count(B) > a.j then {b}");
  }

  @Test
  void leavesAChoiceBetweenTwoBags() {
    assertLeaves("for a in A union for b in B union if a.j > 1 then {b} else {a}");
  }

  private static void assertRewrites(String before, String after) {
    assertThat(rewritten(before, RaiseConditions::apply))
        .isEqualTo(written(after))
        .isNotEqualTo(written(before));
  }

  private static void assertLeaves(String program) {
    assertThat(rewritten(program, RaiseConditions::apply)).isEqualTo(written(program));
  }
}
