package dev.nestedparquet.nrc.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FoldGroupAggregatesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "select (i, sum(v), count(j), avg(j)) from (i, j, v) in A group by i",
        "select sum(j) from (i, j, v) in A group by i having count(v) > 1",
        "select count(select x from x in v where x > i) from (i, j, v) in A group by i",
        "select 1 member j from (i, j, v) in A group by i",
        "select sum(x ++ y) from (i, _, x) in A group by i from (k, _, y) in B group by k",
        "select count(select p from x in u, p in x.posts) from u in Users group by n := u.name",
        "def mean(b) := sum(b) / count(b); select mean(v) from (i, j, v) in A group by i",
        "for g in groupBy[i](A) union {(g.i, max(for r in g.group union {r.v}))}",
        "select i from (i, j, v) in A group by i"
      })
  void aGroupThatIsOnlyAggregatedIsNotBuilt(String program) {
    assertThat(CoreRules.written(program)).contains("collect(");
    assertThat(core(program)).contains("group[").doesNotContain("collect");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select (i, v, sum(v)) from (i, j, v) in A group by i",
        "select sum(select x - avg(v) from x in v) from (i, j, v) in A group by i",
        "select if i > 0 then product(j) else 0 from (i, j, v) in A group by i"
      })
  void aGroupIsBuiltWhereItIsNeeded(String program) {
    assertThat(core(program)).containsOnlyOnce("collect(");
  }

  @Test
  void joinsAndSumsStayInSight() {
    assertThat(
            core(
                "select (i, sum(z)) from (i, k, x) in A, (l, _, y) in B, z := x * y"
                    + " where k == l group by i"))
        .isEqualToIgnoringWhitespace(
            """
            for g in group[_1; sum_1 := sum(_2)](
                for t in A union for t'2 in B union let z := t.v * t'2.v in
                if t.j == t'2.i then {(_1 := t.i, _2 := z)})
            union {(_1 := g._1, _2 := g.sum_1)}
            """);
  }

  private static String core(String program) {
    return CoreRules.rewritten(program, FoldGroupAggregates::apply);
  }
}
