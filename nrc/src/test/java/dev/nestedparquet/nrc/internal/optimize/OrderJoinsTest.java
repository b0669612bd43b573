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

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.List;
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
        OrderJoins::apply,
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
        OrderJoins::apply,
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
        OrderJoins::apply,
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
    assertLeaves(OrderJoins::apply, program(filter(join(join(first, second), third), less(a, c))));
  }

  @Test
  void triesAKeyThatCanFailAndPairsOnlyItsFailuresWithTheOtherSide() {
    assertRewrites(
        OrderJoins::apply,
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
    assertLeaves(OrderJoins::apply, program(filter(join(first, second), equal(plus(a, b), b))));
  }
}
