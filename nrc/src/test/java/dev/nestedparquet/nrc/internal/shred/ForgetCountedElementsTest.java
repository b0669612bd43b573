package dev.nestedparquet.nrc.internal.shred;

import static dev.nestedparquet.nrc.internal.check.CoreRules.rewritten;
import static dev.nestedparquet.nrc.internal.check.CoreRules.written;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ForgetCountedElementsTest {
  @Test
  void keepsTheConditionsButNotTheElements() {
    assertRewrites(
        "count(for a in A union if a.i > 1 then {a.v})",
        "count(for a in A union if a.i > 1 then {true})");
  }

  @Test
  void dropsALetThatOnlyTheElementsRead() {
    assertRewrites(
        "count(for a in A union let w := a.v * 2.0 in {w})", "count(for a in A union {true})");
  }

  @Test
  void mapsAnyOtherBagToConstants() {
    assertRewrites("count(A)", "count(for x in A union {true})");
  }

  @Test
  void leavesOtherAggregates() {
    assertLeaves("sum(for a in A union {a.v})");
  }

  @Test
  void leavesDuplicatesToBeRemovedByTheirValues() {
    assertLeaves("dedup(for a in A union {(v := a.v)})");
  }

  private static void assertRewrites(String before, String after) {
    assertThat(rewritten(before, ForgetCountedElements::apply))
        .isEqualTo(written(after))
        .isNotEqualTo(written(before));
  }

  private static void assertLeaves(String program) {
    assertThat(rewritten(program, ForgetCountedElements::apply)).isEqualTo(written(program));
  }
}
