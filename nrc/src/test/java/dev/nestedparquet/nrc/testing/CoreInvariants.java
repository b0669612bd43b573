package dev.nestedparquet.nrc.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.core.Variable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Asserts what a checked program promises to later passes. */
public final class CoreInvariants {
  private final Set<Variable> everBound = new HashSet<>();
  private final Set<Variable> inScope = new HashSet<>();

  private CoreInvariants() {}

  public static void assertHold(CoreProgram program) {
    CoreInvariants invariants = new CoreInvariants();
    for (CoreProgram.Assignment assignment : program.assignments()) {
      invariants.check(assignment.value());
      assertThat(assignment.variable().type()).isEqualTo(assignment.value().type());
      invariants.inScope.add(assignment.variable());
    }
    invariants.check(program.result());
    assertThat(program.result().elementType()).isInstanceOf(Type.Tuple.class);
  }

  private void check(Expr expr) {
    assertThat(expr.type().toString()).doesNotContain("unknown");
    checkTypes(expr);
    List<Expr> children = Trees.children(expr);
    for (int i = 0; i < children.size(); i++) {
      check(children.get(i));
      for (Variable variable : i == 0 ? Trees.binders(expr) : List.<Variable>of()) {
        assertThat(everBound.add(variable)).as("%s is bound once", variable).isTrue();
        inScope.add(variable);
      }
    }
    Trees.binders(expr).forEach(inScope::remove);
  }

  private void checkTypes(Expr expr) {
    if (expr instanceof Expr.Ref e) {
      assertThat(inScope).contains(e.variable());
    } else if (expr instanceof Expr.Literal e) {
      assertThat(e.type()).isNotInstanceOf(Type.Bag.class);
    } else if (expr instanceof Expr.If e) {
      assertThat(e.condition().type()).isEqualTo(Type.Primitive.BOOL);
      assertThat(e.then().type()).isEqualTo(e.otherwise().type());
    } else if (expr instanceof Expr.Let e) {
      assertThat(e.variable().type()).isEqualTo(e.value().type());
    } else if (expr instanceof Expr.For e) {
      assertThat(e.variable().type()).isEqualTo(e.source().elementType());
      assertThat(e.position() == null || ((Type.Bag) e.source().type()).ordered()).isTrue();
    } else if (expr instanceof Expr.Union e) {
      assertThat(e.parts()).allMatch(part -> part.elementType().equals(e.elementType()));
    } else if (expr instanceof Expr.Repeat e) {
      assertThat(List.of(e.start().type(), e.step().type())).containsOnly(e.type());
    } else if (expr instanceof Expr.Cast e) {
      assertThat(List.of(e.value().type(), e.type())).allMatch(Type::isScalar);
    } else if (expr instanceof Expr.Call e && e.arguments().size() > 1) {
      Type first = e.arguments().get(0).type();
      boolean decimals = e.type() instanceof Type.Decimal && e.function().isInfix();
      assertThat(first.isScalar()).isTrue();
      assertThat(e.arguments())
          .allMatch(a -> decimals ? a.type() instanceof Type.Decimal : a.type().equals(first));
    }
  }
}
