package dev.nestedparquet.nrc.internal.optimize;

import static dev.nestedparquet.nrc.internal.flat.NodeOccurrence.ROOT;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertLeaves;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertRewrites;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.equal;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.fieldOf;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.filter;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.group;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.integer;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.join;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.keyOf;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.less;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.lookup;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.node;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.scan;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.sum;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.table;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.NodeOccurrence;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.List;
import org.junit.jupiter.api.Test;

class JoinInScanTest {
  private final Column key = integer("key");
  private final Column parent = integer("parent");
  private final Column name = integer("name");
  private final Column text = integer("text");
  private final Column other = integer("other");
  private final NodeOccurrence posts = node("posts");
  private final Plan users = scan("Users", ROOT, keyOf(ROOT, key), fieldOf(ROOT, name));
  private final Plan children = scan("Users", posts, keyOf(ROOT, parent), fieldOf(posts, text));

  @Test
  void joinsANodeWithItsParent() {
    assertRewrites(
        JoinInScan::apply,
        byLabel(users, children),
        """
        Scan Users [<root>, posts] key := key(<root>), name, parent := key(<root>), text := posts.text
        """);
  }

  @Test
  void reachesTheScanThroughFiltersAndJoins() {
    assertRewrites(
        JoinInScan::apply,
        byLabel(
            join(filter(users, less(key, name)), table("T", other), equal(name, other)), children),
        """
        Join (name == other)
          Filter (key < name)
            Scan Users [<root>, posts] key := key(<root>), name, parent := key(<root>), text := posts.text
          Table T other
        """);
  }

  @Test
  void makesASecondOccurrenceOfAListThatIsReadTwice() {
    assertRewrites(
        JoinInScan::apply,
        byLabel(scan("Users", posts, keyOf(ROOT, key)), children),
        """
        Scan Users [<root>, posts, posts#1] key := key(<root>), parent := key(<root>), text := posts.text#1
        """);
  }

  @Test
  void leavesAJoinOfValues() {
    assertLeaves(JoinInScan::apply, join(users, children, equal(name, text)));
  }

  @Test
  void leavesTheKeysOfAnotherInputOrNode() {
    assertLeaves(JoinInScan::apply, byLabel(scan("Others", ROOT, keyOf(ROOT, key)), children));
    assertLeaves(JoinInScan::apply, byLabel(scan("Users", posts, keyOf(posts, key)), children));
  }

  @Test
  void doesNotMultiplyRowsBelowAGroupingOrOnTheRightOfALeftJoin() {
    assertLeaves(JoinInScan::apply, byLabel(group(users, key, other, sum(name)), children));
    assertLeaves(
        JoinInScan::apply, byLabel(lookup(table("T", other), users, equal(other, name)), children));
  }

  private Plan byLabel(Plan parents, Plan node) {
    return new Plan.Join(parents, node, RowTerms.same(List.of(key), List.of(parent)));
  }
}
