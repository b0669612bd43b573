package dev.nestedparquet.nrc.internal.shred;

import static dev.nestedparquet.nrc.internal.check.CoreRules.rewritten;
import static dev.nestedparquet.nrc.internal.check.CoreRules.written;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Variable;
import org.junit.jupiter.api.Test;

class InlineLetTest {
  @Test
  void dropsAValueThatIsNeverRead() {
    assertRewrites("let n := count(A) in B", "B");
  }

  @Test
  void inlinesABagThatIsReadOnce() {
    assertRewrites("let u := A ++ B in {(n := count(u))}", "{(n := count(A ++ B))}");
  }

  @Test
  void leavesABagThatIsReadTwice() {
    assertLeaves("let u := A ++ B in u ++ u");
  }

  @Test
  void leavesABagThatIsReadInALoop() {
    assertLeaves("let u := A ++ B in for a in A union u");
  }

  @Test
  void leavesAComputedScalar() {
    assertLeaves("let n := count(A) in {(n := n)}");
  }

  @Test
  void inlinesAPathHoweverOftenItIsRead() {
    Expr path = new Variable("outer", Type.Primitive.INT).ref();
    Variable name = new Variable("name", path.type());
    Expr let = new Expr.Let(name, path, Exprs.test(Builtin.LESS, name.ref(), name.ref()));
    assertThat(InlineLet.apply(let)).isEqualTo(Exprs.test(Builtin.LESS, path, path));
  }

  private static void assertRewrites(String before, String after) {
    assertThat(rewritten(before, InlineLet::apply))
        .isEqualTo(written(after))
        .isNotEqualTo(written(before));
  }

  private static void assertLeaves(String program) {
    assertThat(rewritten(program, InlineLet::apply)).isEqualTo(written(program));
  }
}
