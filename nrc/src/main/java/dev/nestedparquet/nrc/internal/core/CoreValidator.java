package dev.nestedparquet.nrc.internal.core;

import static dev.nestedparquet.nrc.internal.core.Validation.require;

import dev.nestedparquet.nrc.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks that each variable is bound once and read in its scope, and that types agree. */
public final class CoreValidator {
  private final Set<Variable> everBound = new HashSet<>();
  private final Set<Variable> inScope = new HashSet<>();

  private CoreValidator() {}

  /** Throws an {@link IllegalStateException} for the first fault. */
  public static void validate(CoreProgram program) {
    CoreValidator validator = new CoreValidator();
    for (CoreProgram.Assignment assignment : program.assignments()) {
      validator.check(assignment.value());
      expect(assignment.variable().type(), assignment.value());
      validator.bind(assignment.variable());
    }
    validator.check(program.result());
    require(program.result().elementType() instanceof Type.Tuple, "the result is no table");
  }

  private void bind(Variable variable) {
    require(everBound.add(variable), "%s is bound twice", variable);
    inScope.add(variable);
  }

  private void check(Expr expr) {
    require(isKnown(expr.type()), "the type %s is not settled", expr.type());
    checkNode(expr);
    List<Expr> children = Trees.children(expr);
    for (int i = 0; i < children.size(); i++) {
      check(children.get(i));
      if (i == 0) {
        Trees.binders(expr).forEach(this::bind);
      }
    }
    Trees.binders(expr).forEach(inScope::remove);
  }

  private void checkNode(Expr expr) {
    if (expr instanceof Expr.Ref e) {
      require(inScope.contains(e.variable()), "%s is not in scope", e.variable());
    } else if (expr instanceof Expr.Literal) {
      require(!(expr.type() instanceof Type.Bag), "a literal is a bag");
    } else if (expr instanceof Expr.If e) {
      expect(Type.Primitive.BOOL, e.condition());
      expect(e.type(), e.otherwise());
    } else if (expr instanceof Expr.Let e) {
      expect(e.variable().type(), e.value());
    } else if (expr instanceof Expr.For e) {
      boolean ordered = e.position() != null || ((Type.Bag) e.source().type()).ordered();
      expect(new Type.Bag(e.variable().type(), ordered), e.source());
    } else if (expr instanceof Expr.Union e) {
      e.parts().forEach(part -> Validation.sameType(e.elementType(), part.elementType()));
    } else if (expr instanceof Expr.MakeList e) {
      e.elements().forEach(element -> expect(e.elementType(), element));
    } else if (expr instanceof Expr.Element || expr instanceof Expr.Take) {
      Expr list = Trees.children(expr).get(0);
      expect(Type.list(list.elementType()), list);
      expect(Type.Primitive.INT, Trees.children(expr).get(1));
    } else if (expr instanceof Expr.Repeat e) {
      expect(e.type(), e.start());
      expect(e.type(), e.step());
    } else if (expr instanceof Expr.Cast e) {
      require(e.type().isScalar() && e.value().type().isScalar(), "a cast is not of scalars");
    } else if (expr instanceof Expr.Call e) {
      Validation.operands(e.function(), e.arguments().stream().map(Expr::type).toList(), e.type());
    }
  }

  private static void expect(Type type, Expr expr) {
    Validation.sameType(type, expr.type());
  }

  private static boolean isKnown(Type type) {
    if (type instanceof Type.Tuple tuple) {
      return tuple.fields().stream().allMatch(field -> isKnown(field.type()));
    }
    return type instanceof Type.Bag bag ? isKnown(bag.element()) : type != Type.Primitive.UNKNOWN;
  }
}
