package dev.nestedparquet.nrc.internal.shred;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.nrc.internal.check.Checker;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.nrc.testing.Cases;
import dev.nestedparquet.nrc.testing.Table;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Each rule, firing and not firing. The bridge's tests check the rows that the plans give. */
class CompilerTest {
  private static final Catalog CATALOG = Table.catalog(Cases.inputs());

  @Test
  void joinsNodesOfOneInputInTheScan() {
    String siblings =
        "for u in Users union for a in u.followers union for b in u.followers union {(a, b)}";
    assertThat(plan(siblings))
        .contains("Scan Users [<root>, followers, followers#1]")
        .doesNotContain("Join");
    assertThat(
            plan(
                "for u in Users union for v in Users union for f in v.followers union if f == u.userId then {f}"))
        .contains("Join", "Scan Users [<root>] ", "Scan Users [<root>, followers]");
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
  void eliminatesTheDomainOfAFilterByACapturedValue() {
    String program =
        "for s in Samples union {(b := for n in CopyNumber union if n.aliquot %s s.aliquot then {%s})}";
    assertThat(dictionary(program.formatted("==", "n.cnum"))).hasSize(1);
    assertThat(dictionary(program.formatted("<", "n.cnum"))).hasSize(2);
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
  void keepsTheDomainAboveWhatCanFail() {
    String program =
        "select max(select n.cnum * %s from n in CopyNumber where n.aliquot == s.aliquot) from s in Samples";
    assertThat(plan(program.formatted("2.0"))).doesNotContain(" Join");
    assertThat(plan(program.formatted("2"))).contains(" Join");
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
  void pushesOnlyFiltersThatCannotFail() {
    String program = "select a.v from a in A, b in B where a.i == b.i && a.j * %s > 4";
    assertThat(plan(program.formatted("2.0"))).containsSubsequence("Join", "Filter", "Scan A");
    assertThat(plan(program.formatted("2"))).containsSubsequence("Filter", "Join", "Scan A");
  }

  @Test
  void prunesColumnsAndUnusedDictionaries() {
    String plan =
        plan(
            "X := for c in Customers union {(n := c.cname, b := c.balance, k := count(c.orders), t := dedup(c.tags))}; select x.n from x in X");
    assertThat(plan).contains("cname").doesNotContain("balance", "orders", "tags");
  }

  @Test
  void aggregatesBeforeAJoinWhereOneSideHasTheArguments() {
    String program = "sumBy[j; v](select (j := b.j, v := %s) from a in A, b in B where a.i == b.i)";
    assertThat(plan(program.formatted("a.v")))
        .containsSubsequence("Aggregate", "Join", "Aggregate by (i)");
    assertThat(plan(program.formatted("a.v * b.v"))).containsOnlyOnce("Aggregate");
    assertThat(plan(program.formatted("a.j"))).containsOnlyOnce("Aggregate");
  }

  @Test
  void aggregatesByAnAncestorFirstBesideSmallInputs() {
    String program =
        "sumBy[k; v](select (k := %s, v := l.qty * p.price) from c in Customers, o in c.orders, l in o.parts, p in Parts where l.pid == p.pid)";
    assertThat(plan(program.formatted("c.cname"))).contains("Aggregate by (split");
    assertThat(plan(program.formatted("p.pname"))).containsOnlyOnce("Aggregate");
  }

  @Test
  void neverBuildsAGroupThatIsOnlyAggregated() {
    assertThat(plan("select (i, sum(v), count(j)) from (i, j, v) in A group by i"))
        .containsOnlyOnce("Aggregate")
        .doesNotContain("collect", "Join");
  }

  @Test
  void computesARoundedValueOnceIfALabelHoldsIt() {
    String program =
        "let t := %s(select a.v from a in A) in (select count(select b from b in B where b.v > t + a.v) from a in A)";
    assertThat(plan(program.formatted("sum"))).contains("stage:");
    assertThat(plan(program.formatted("max"))).doesNotContain("stage:");
  }

  @Test
  void hoistsWhatALoopDoesNotChange() {
    String program =
        "repeat b := {0} step (select a.j from n in b, a in A where a.i == n %s) limit 2";
    assertThat(plan(program.formatted("&& a.v > 1"))).contains("invariant:");
    assertThat(plan(program.formatted("&& a.v > n"))).doesNotContain("invariant:");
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
        .collect(Collectors.toMap(name -> name, name -> new InputLayout.Nodes(true)));
  }
}
