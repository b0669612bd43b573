package dev.nestedparquet.nrc.internal.core;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.Type;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class CoreValidatorTest {
  private final Variable n = new Variable("n", Type.Primitive.INT);
  private final Expr one = Exprs.integer(1);
  private final Expr let = new Expr.Let(n, one, n.ref());

  @Test
  void findsAVariableOutsideItsScope() {
    assertInvalid(Exprs.test(Builtin.LESS, let, n.ref()), "n is not in scope");
    assertInvalid(new Expr.Let(n, n.ref(), one), "n is not in scope");
  }

  @Test
  void findsAVariableThatIsBoundTwice() {
    assertInvalid(Exprs.test(Builtin.LESS, let, let), "n is bound twice");
  }

  @Test
  void findsTypesThatDisagree() {
    String message = "expected the type int, but found bool";
    assertInvalid(new Expr.Let(n, Exprs.TRUE, one), message);
    assertInvalid(new Expr.If(Exprs.TRUE, one, Exprs.TRUE), message);
    assertInvalid(Exprs.test(Builtin.LESS, one, Exprs.TRUE), message);
    assertInvalid(
        new Expr.Union(List.of(new Expr.Singleton(one), new Expr.Singleton(Exprs.TRUE))), message);
    assertInvalid(new Expr.Repeat(n, one, Exprs.TRUE, Exprs.TRUE, OptionalLong.of(1)), message);
  }

  @Test
  void findsAPositionInABagWithoutOrder() {
    Expr bag = new Expr.Singleton(one);
    assertInvalid(
        new Expr.For(n, new Variable("at", n.type()), bag, bag), "expected the type [int]");
  }

  @Test
  void findsATypeThatWasNeverSettled() {
    assertInvalid(Exprs.absent(Type.Primitive.UNKNOWN), "is not settled");
  }

  @Test
  void aRewriteNamesTheRuleToBlame() {
    assertThatThrownBy(
            () ->
                giving(let)
                    .rewrite("DropLet", expr -> expr instanceof Expr.Let e ? e.body() : expr))
        .hasMessage("DropLet gave an invalid plan: n is not in scope");
  }

  private static void assertInvalid(Expr value, String message) {
    assertThatThrownBy(() -> CoreValidator.validate(giving(value)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining(message);
  }

  private static CoreProgram giving(Expr value) {
    return new CoreProgram(List.of(), new Expr.Singleton(Exprs.tuple(List.of(value))));
  }
}
