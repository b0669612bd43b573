package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Aggregator;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.core.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Rewrites a core program so that its labels are small and its subqueries see few rows. */
final class NormalizeProgram {
  private NormalizeProgram() {}

  static CoreProgram normalize(CoreProgram program) {
    List<CoreProgram.Assignment> assignments = new ArrayList<>();
    for (CoreProgram.Assignment assignment : program.assignments()) {
      assignments.add(
          new CoreProgram.Assignment(assignment.variable(), normalize(assignment.value())));
    }
    return new CoreProgram(assignments, normalize(program.result()));
  }

  private static Expr normalize(Expr expr) {
    Expr inlined = Trees.rewriteUp(expr, node -> forgetCountedElements(inlineLet(node)));
    return Trees.rewriteUp(inlined, NormalizeProgram::raiseConditions);
  }

  /** Inlines a name for a path, and one for a bag that is read once and not repeatedly. */
  private static Expr inlineLet(Expr expr) {
    if (!(expr instanceof Expr.Let let)) {
      return expr;
    }
    int reads = reads(let.variable(), let.body());
    boolean inline =
        reads == 0
            || Exprs.isPath(let.value())
            || (reads == 1 && let.value().type() instanceof Type.Bag);
    return inline ? Trees.substitute(let.body(), Map.of(let.variable(), let.value())) : expr;
  }

  /** How often the variable is read, where a read in the body of a loop counts twice. */
  private static int reads(Variable variable, Expr expr) {
    int total = expr instanceof Expr.Ref ref && ref.variable().equals(variable) ? 1 : 0;
    boolean loop = expr instanceof Expr.For || expr instanceof Expr.Repeat;
    List<Expr> children = Trees.children(expr);
    for (int i = 0; i < children.size(); i++) {
      total += reads(variable, children.get(i)) * (loop && i > 0 ? 2 : 1);
    }
    return Math.min(total, 2);
  }

  /** A count does not look at the elements, so its label need not hold what they are made of. */
  private static Expr forgetCountedElements(Expr expr) {
    return expr instanceof Expr.Aggregate aggregate
            && (aggregate.aggregator() == Aggregator.Standard.COUNT
                || aggregate.aggregator() == Aggregator.Standard.EXISTS)
        ? new Expr.Aggregate(aggregate.aggregator(), withoutElements(aggregate.bag()))
        : expr;
  }

  private static Expr withoutElements(Expr bag) {
    if (bag instanceof Expr.For loop) {
      return new Expr.For(
          loop.variable(), loop.position(), loop.source(), withoutElements(loop.body()));
    } else if (bag instanceof Expr.If choice) {
      return new Expr.If(
          choice.condition(), withoutElements(choice.then()), withoutElements(choice.otherwise()));
    } else if (bag instanceof Expr.Let let) {
      return inlineLet(new Expr.Let(let.variable(), let.value(), withoutElements(let.body())));
    } else if (bag instanceof Expr.Empty) {
      return new Expr.Empty(Type.bag(Type.Primitive.BOOL));
    }
    Expr one = new Expr.Singleton(Exprs.TRUE);
    return bag instanceof Expr.Singleton ? one : Exprs.flatMap(bag, element -> one);
  }

  /**
   * Moves each plain condition up to the binder of its last variable, and ahead of the others. A
   * subquery then takes its labels from rows that are already joined and filtered.
   */
  private static Expr raiseConditions(Expr expr) {
    if (isFilter(expr)) {
      List<Expr> conditions = new ArrayList<>();
      Expr body = addConditions(expr, conditions);
      conditions.sort(Comparator.comparing(condition -> !Shapes.isPlain(condition)));
      return filtered(conditions, body);
    }
    if (!(expr instanceof Expr.For || expr instanceof Expr.Let)) {
      return expr;
    }
    List<Expr> children = Trees.children(expr);
    List<Variable> binders = Trees.binders(expr);
    List<Expr> inner = new ArrayList<>();
    Expr body = addConditions(children.get(1), inner);
    List<Expr> outer =
        inner.stream()
            .filter(c -> Shapes.isPlain(c) && Collections.disjoint(Trees.freeVariables(c), binders))
            .toList();
    inner.removeAll(outer);
    return filtered(
        outer, Trees.rebuild(expr, List.of(children.get(0), filtered(inner, body)), binders));
  }

  private static boolean isFilter(Expr expr) {
    return expr instanceof Expr.If choice && choice.otherwise() instanceof Expr.Empty;
  }

  /** Collects the conditions that guard a bag, and gives the bag. */
  private static Expr addConditions(Expr expr, List<Expr> conditions) {
    Expr body = expr;
    while (isFilter(body)) {
      conditions.addAll(Shapes.conjuncts(((Expr.If) body).condition()));
      body = ((Expr.If) body).then();
    }
    return body;
  }

  private static Expr filtered(List<Expr> conditions, Expr bag) {
    return conditions.stream()
        .reduce((left, right) -> Exprs.test(Builtin.AND, left, right))
        .map(condition -> Exprs.when(condition, bag))
        .orElse(bag);
  }
}
