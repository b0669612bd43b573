package dev.nestedparquet.nrc.internal.shred;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.nrc.internal.check.Checker;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.flat.RowCounts;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.nrc.testing.Cases;
import dev.nestedparquet.nrc.testing.Table;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What only the lowering and the rules together achieve. Each rule has its own test, and the
 * bridge's tests check the rows that the plans give.
 */
class CompilerTest {
  private static final Catalog CATALOG = Table.catalog(Cases.inputs());

  /** A rule that the optimizer no longer reaches would still pass its own test. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          JoinInScan | [<root>, followers, followers#1] | select (a, b) from u in Users, a in u.followers, b in u.followers
          AggregateBeforeJoin | Aggregate by (i) | sumBy[j; v](select (j := b.j, v := a.v) from a in A, b in B where a.i == b.i)
          AggregateByAncestorFirst | Aggregate by (split | sumBy[k; v](select (k := c.cname, v := l.qty * p.price) from c in Customers, o in c.orders, l in o.parts, p in Parts where l.pid == p.pid)
          HoistInvariants | invariant: | repeat b := {0} step (select a.j from n in b, a in A where a.i == n && a.v > 1) limit 2
          """)
  void theLoweringGivesPlansThatARuleMatches(String rule, String trace, String program) {
    assertThat(plan(program)).as(rule).contains(trace);
  }

  @Test
  void labelsHoldOnlyWhatIsRead() {
    String program =
        "for c in Customers union {(n := c.cname, ps := for p in Parts union {(c.city, p.pid)})}";
    assertThat(Explanation.of(check(program), layouts(), Route.SHREDDED, Set.of()))
        .contains("result.ps[city] :=");
  }

  @Test
  void eliminatesTheDomainOfABagOverADictionary() {
    assertThat(dictionary("for u in Users union {(b := for p in u.posts union {p.text})}"))
        .hasSize(1)
        .allMatch(scan -> scan.contains("posts.text"));
  }

  @Test
  void keepsADomainThatPairsTwoRelations() {
    String program = "for s in B union {(b := (select x.v from x in A, y in A where %s))}";
    assertThat(dictionary(program.formatted("x.i == s.j && x.j == s.i && y.v == x.v"))).hasSize(2);
    assertThat(dictionary(program.formatted("x.i == s.j && y.j == s.i && y.v == x.v"))).hasSize(3);
    assertThat(plan(program.formatted("x.i == s.j && y.j == s.i"))).doesNotContain("Product");
  }

  @Test
  void eliminatesADomainThatPairsAParentWithItsChild() {
    String program =
        """
        for s in B union {(b := (select u.userId from u in Users, f in u.followers
                                 where u.userId == s.j && f == s.i))}
        """;
    assertThat(dictionary(program)).hasSize(1);
  }

  @Test
  void findsEquiJoinsInAnyOrderAndNamesProducts() {
    String program = "select a.v from a in A, b in B, c in A where a.i == c.i && c.j %s b.j";
    assertThat(plan(program.formatted("=="))).doesNotContain("Product");
    assertThat(plan(program.formatted("<"))).containsOnlyOnce("Product");
    assertThat(plan("select a.v from a in A, b in B where a.i + 1 == b.j"))
        .contains("Join (try(", "PairFailures")
        .doesNotContain("Product");
    assertThat(
            plan(
                "select a.v from a in A, b in B where a.i == count(select c from c in A where c.j == b.j)"))
        .doesNotContain("Product");
  }

  @Test
  void computesARoundedValueOnceIfALabelHoldsIt() {
    String program =
        "let t := %s(select a.v from a in A) in (select count(select b from b in B where b.v > t + a.v) from a in A)";
    assertThat(plan(program.formatted("sum"))).contains("stage:");
    assertThat(plan(program.formatted("max"))).doesNotContain("stage:");
  }

  @Test
  void plansGrowLinearlyWithAChainOfSharedAssignments() {
    assertThat(plan(chain(120)).lines().count()).isLessThan(3 * plan(chain(60)).lines().count());
  }

  private static String chain(int length) {
    StringBuilder program = new StringBuilder("X0 := A;\n");
    for (int i = 1; i <= length; i++) {
      program.append("X%d := sumBy[i; v](X%2$d ++ X%2$d);\n".formatted(i, i - 1));
    }
    return program.toString();
  }

  private static String plan(String program) {
    return Compiler.nest(check(program), layouts(), Route.SHREDDED).toString();
  }

  /** The scans of the dictionary {@code b}. */
  private static List<String> dictionary(String program) {
    String plans = Compiler.shred(check(program), layouts(), Route.SHREDDED, Set.of()).toString();
    return plans
        .substring(plans.indexOf("result.b:"))
        .lines()
        .filter(line -> line.contains("Scan"))
        .toList();
  }

  private static CoreProgram check(String program) {
    return Checker.check(ProgramText.of(program), CATALOG);
  }

  private static Map<String, InputLayout> layouts() {
    return Cases.INPUTS.stream()
        .collect(
            Collectors.toMap(name -> name, name -> new InputLayout.Nodes(true, RowCounts.UNKNOWN)));
  }
}
