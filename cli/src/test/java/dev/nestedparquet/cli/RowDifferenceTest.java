package dev.nestedparquet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class RowDifferenceTest {
  private static final double SUM = 0.1 + 0.2;

  @Test
  void passesOverTheLastDigitsOfFloatingPointNumbersAtAnyDepth() {
    RowDifference difference =
        RowDifference.ofSurplus(List.of(row(1, "a", List.of(SUM)), row(-1, "a", List.of(0.3))));

    assertThat(difference.equal()).isTrue();
    assertThat(difference.report()).singleElement().asString().contains("last digits");
  }

  @Test
  void pairsRowsThatTheLastDigitsPutInAnotherOrder() {
    assertThat(equal(row(1, SUM, 1.0), row(1, 0.3, 2.0), row(-1, 0.3, 1.0), row(-1, SUM, 2.0)))
        .isTrue();
  }

  @Test
  void countsDuplicates() {
    assertThat(equal(row(2, SUM), row(-1, 0.3), row(-1, Math.nextDown(0.3)))).isTrue();
    assertThat(equal(row(2, SUM), row(-1, 0.3))).isFalse();
    assertThat(equal(row(1, SUM), row(1, 0.3))).isFalse();
  }

  @Test
  void takesAllElseExactly() {
    assertThat(equal(row(1, 1.0), row(-1, 1.000001))).isFalse();
    assertThat(equal(row(1, "a", SUM), row(-1, "b", 0.3))).isFalse();
    assertThat(equal(row(1, Long.MAX_VALUE), row(-1, Long.MAX_VALUE - 1))).isFalse();
    assertThat(
            equal(
                row(1, new BigDecimal("1.000000000001")),
                row(-1, new BigDecimal("1.000000000002"))))
        .isFalse();
    assertThat(equal(row(1, "\0" + SUM + "\0"), row(-1, "\0" + 0.3 + "\0"))).isFalse();
    assertThat(equal(row(1, Double.POSITIVE_INFINITY), row(-1, Double.MAX_VALUE))).isFalse();
    assertThat(equal(row(1, Double.NaN), row(-1, (Object) null))).isFalse();
  }

  @SafeVarargs
  private static boolean equal(Tuple2<String, Long>... rows) {
    return RowDifference.ofSurplus(List.of(rows)).equal();
  }

  private static Tuple2<String, Long> row(long surplus, Object... values) {
    return new Tuple2<>(Values.json(Arrays.asList(values), RowDifference.MARK), surplus);
  }
}
