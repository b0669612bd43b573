package dev.nestedparquet.nrc.internal.optimize;

import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertLeaves;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertRewrites;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.equal;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.filter;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.integer;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.join;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.less;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.plus;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.program;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.table;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.PlanValidator;
import dev.nestedparquet.nrc.internal.flat.RowCounts;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class OrderJoinsTest {
  private final Column a = integer("a");
  private final Column b = integer("b");
  private final Column c = integer("c");
  private final Plan first = table("A", a);
  private final Plan second = table("B", b);
  private final Plan third = table("C", c);

  @Test
  void takesNextTheSourceThatAnEqualityTiesToTheEarlierOnes() {
    assertRewrites(
        OrderJoinsTest::withoutSizes,
        program(filter(join(join(first, second), third), equal(a, c), equal(c, b))),
        """
        result:
          Filter (a == c), (c == b)
            Product
              Product
                Table A a
                Table C c
              Table B b
        """);
  }

  @Test
  void prefersAnEqualityOfValuesToOneOfLabels() {
    RowTerm label = RowTerms.same(List.of(a), List.of(b)).get(0);
    assertRewrites(
        OrderJoinsTest::withoutSizes,
        program(filter(join(join(first, second), third), label, equal(a, c))),
        """
        result:
          Filter (a <=> b), (a == c)
            Product
              Product
                Table A a
                Table C c
              Table B b
        """);
  }

  @Test
  void joinsWhatIsTiedBeforeItTakesAProduct() {
    assertRewrites(
        OrderJoinsTest::withoutSizes,
        program(filter(join(join(first, second), third), equal(b, c))),
        """
        result:
          Filter (b == c)
            Product
              Table A a
              Product
                Table B b
                Table C c
        """);
  }

  @Test
  void keepsTheProgramsOrderWithoutAnEquality() {
    assertLeaves(
        OrderJoinsTest::withoutSizes,
        program(filter(join(join(first, second), third), less(a, c))));
  }

  @Test
  void triesAKeyThatCanFailAndPairsOnlyItsFailuresWithTheOtherSide() {
    assertRewrites(
        OrderJoinsTest::withoutSizes,
        program(filter(join(first, second), equal(plus(a, a), b))),
        """
        failures:
          Filter isNull(try(struct((a + a))))
            Table A a
        result:
          Union a, b
            Filter (try((a + a)) == b), ((a + a) == b)
              Product
                Table A a
                Table B b
            Filter ((a + a) == b)
              PairFailures
                Read failures a
                Table B b
        """);
  }

  @Test
  void takesNoKeyFromAnEqualityWithASourceOnBothSides() {
    assertLeaves(
        OrderJoinsTest::withoutSizes, program(filter(join(first, second), equal(plus(a, b), b))));
  }

  @Test
  void streamsTheLargestSourcePastTheSmallOnes() {
    Plan plan = filter(join(join(first, second), third), equal(a, b), equal(b, c));

    assertThat(order(plan, 25, 1e4, 6e6)).isEqualTo("CBA");
    assertThat(order(plan, 6e6, 1e4, 25)).isEqualTo("ABC");
  }

  @Test
  void joinsWhatIsFilteredBeforeItShufflesTheRest() {
    Plan all = join(join(first, second), third);
    Plan plan = filter(all, equal(a, b), equal(a, c), equal(c, RowTerms.integer(7)));

    assertThat(order(plan, 1e9, 1e7, 1e5)).isEqualTo("ACB");
    assertThat(order(filter(all, equal(a, b), equal(a, c)), 1e9, 1e7, 1e5)).isEqualTo("ABC");
  }

  @Test
  void keepsTheProgramsOrderForACycleALabelOrAnUnknownSize() {
    Plan all = join(join(first, second), third);
    RowTerm label = RowTerms.same(List.of(b), List.of(c)).get(0);

    assertThat(order(filter(all, equal(a, b), equal(b, c), equal(a, c)), 25, 1e4, 6e6))
        .isEqualTo("ABC");
    assertThat(order(filter(all, equal(a, b), label), 25, 1e4, 6e6)).isEqualTo("ABC");
    assertThat(order(filter(all, equal(a, b), equal(b, c)), 25, Double.NaN, 6e6)).isEqualTo("ABC");
  }

  /** The tables in the order of their joins, given the rows of A, B and C. */
  private static String order(Plan plan, double... rows) {
    RowCounts counts =
        leaf ->
            DoubleStream.of(rows[((Plan.Table) leaf).input().charAt(0) - 'A'])
                .filter(Double::isFinite)
                .findFirst();
    FlatProgram ordered = OrderJoins.apply(program(plan), counts);
    PlanValidator.validate(ordered);
    return Pattern.compile("Table (.)")
        .matcher(ordered.toString())
        .results()
        .map(table -> table.group(1))
        .collect(Collectors.joining());
  }

  private static FlatProgram withoutSizes(FlatProgram program) {
    return OrderJoins.apply(program, RowCounts.UNKNOWN);
  }
}
