package dev.nestedparquet.nrc.internal.optimize;

import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertRewrites;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.equal;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.integer;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.less;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.plus;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.table;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.List;
import org.junit.jupiter.api.Test;

class PickFromRangeTest {
  private final Column a = integer("a");
  private final Column size = integer("size");
  private final Column index = integer("index");
  private final Plan.Range range = new Plan.Range(table("T", a, size), size, index);

  @Test
  void testsTheOneIndexThatAnEqualityLeaves() {
    for (RowTerm equality : List.of(equal(index, a), equal(a, index))) {
      assertRewrites(
          plan -> PickFromRange.apply(range, List.of(equality)),
          range,
          """
        Extend index := a
          Filter (a < size), (a >= 0)
            Table T a, size
        """);
    }
  }

  @Test
  void needsAnEquality() {
    assertThat(PickFromRange.apply(range, List.of(less(index, a)))).isSameAs(range);
  }

  @Test
  void needsAValueThatDoesNotDependOnTheIndex() {
    RowTerm value = RowTerms.coalesce(a, index);
    assertThat(PickFromRange.apply(range, List.of(equal(index, value)))).isSameAs(range);
  }

  @Test
  void needsAValueThatCannotFail() {
    assertThat(PickFromRange.apply(range, List.of(equal(index, plus(a, a))))).isSameAs(range);
  }
}
