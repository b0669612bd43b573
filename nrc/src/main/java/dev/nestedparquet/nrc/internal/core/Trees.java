package dev.nestedparquet.nrc.internal.core;

import dev.nestedparquet.nrc.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Walks and rewrites expressions. */
public final class Trees {
  private Trees() {}

  /** The direct subexpressions, in the order of the record's components. */
  public static List<Expr> children(Expr expr) {
    if (expr instanceof Expr.MakeTuple e) {
      return e.values();
    } else if (expr instanceof Expr.Field e) {
      return List.of(e.tuple());
    } else if (expr instanceof Expr.Call e) {
      return e.arguments();
    } else if (expr instanceof Expr.UserCall e) {
      return e.arguments();
    } else if (expr instanceof Expr.EngineCall e) {
      return e.arguments();
    } else if (expr instanceof Expr.MakeList e) {
      return e.elements();
    } else if (expr instanceof Expr.Element e) {
      return List.of(e.list(), e.index());
    } else if (expr instanceof Expr.Take e) {
      return List.of(e.list(), e.count());
    } else if (expr instanceof Expr.Cast e) {
      return List.of(e.value());
    } else if (expr instanceof Expr.If e) {
      return List.of(e.condition(), e.then(), e.otherwise());
    } else if (expr instanceof Expr.Let e) {
      return List.of(e.value(), e.body());
    } else if (expr instanceof Expr.Singleton e) {
      return List.of(e.element());
    } else if (expr instanceof Expr.Union e) {
      return e.parts();
    } else if (expr instanceof Expr.For e) {
      return List.of(e.source(), e.body());
    } else if (expr instanceof Expr.Range e) {
      return List.of(e.count());
    } else if (expr instanceof Expr.Small e) {
      return List.of(e.bag());
    } else if (expr instanceof Expr.Get e) {
      return List.of(e.bag());
    } else if (expr instanceof Expr.Aggregate e) {
      return List.of(e.bag());
    } else if (expr instanceof Expr.GroupBy e) {
      return List.of(e.source());
    } else if (expr instanceof Expr.Sort e) {
      return List.of(e.source());
    } else if (expr instanceof Expr.Repeat e) {
      return List.of(e.start(), e.condition(), e.step());
    }
    return List.of();
  }

  /** The variables that this node binds, in every child but its first. */
  public static List<Variable> binders(Expr expr) {
    if (expr instanceof Expr.Let e) {
      return List.of(e.variable());
    } else if (expr instanceof Expr.For e) {
      return e.position() == null ? List.of(e.variable()) : List.of(e.variable(), e.position());
    } else if (expr instanceof Expr.Repeat e) {
      return List.of(e.state());
    }
    return List.of();
  }

  /** The same node over other children and binders. */
  public static Expr rebuild(Expr expr, List<Expr> children, List<Variable> binders) {
    if (expr instanceof Expr.MakeTuple e) {
      return Exprs.tuple(e.type().names(), children);
    } else if (expr instanceof Expr.Field e) {
      return new Expr.Field(children.get(0), e.index());
    } else if (expr instanceof Expr.Call e) {
      return new Expr.Call(e.function(), children, e.type());
    } else if (expr instanceof Expr.UserCall e) {
      return new Expr.UserCall(e.function(), children);
    } else if (expr instanceof Expr.EngineCall e) {
      return new Expr.EngineCall(e.function(), children);
    } else if (expr instanceof Expr.MakeList) {
      return new Expr.MakeList(children);
    } else if (expr instanceof Expr.Element) {
      return new Expr.Element(children.get(0), children.get(1));
    } else if (expr instanceof Expr.Take) {
      return new Expr.Take(children.get(0), children.get(1));
    } else if (expr instanceof Expr.Cast e) {
      return new Expr.Cast(children.get(0), e.type());
    } else if (expr instanceof Expr.If) {
      return new Expr.If(children.get(0), children.get(1), children.get(2));
    } else if (expr instanceof Expr.Let) {
      return new Expr.Let(binders.get(0), children.get(0), children.get(1));
    } else if (expr instanceof Expr.Singleton) {
      return new Expr.Singleton(children.get(0));
    } else if (expr instanceof Expr.Union) {
      return new Expr.Union(children);
    } else if (expr instanceof Expr.For) {
      Variable position = binders.size() > 1 ? binders.get(1) : null;
      return new Expr.For(binders.get(0), position, children.get(0), children.get(1));
    } else if (expr instanceof Expr.Range) {
      return new Expr.Range(children.get(0));
    } else if (expr instanceof Expr.Small) {
      return new Expr.Small(children.get(0));
    } else if (expr instanceof Expr.Get) {
      return new Expr.Get(children.get(0));
    } else if (expr instanceof Expr.Aggregate e) {
      return new Expr.Aggregate(e.aggregator(), children.get(0));
    } else if (expr instanceof Expr.GroupBy e) {
      return new Expr.GroupBy(children.get(0), e.keys(), e.reductions());
    } else if (expr instanceof Expr.Sort e) {
      return new Expr.Sort(children.get(0), e.keys(), e.value(), e.limit());
    } else if (expr instanceof Expr.Repeat e) {
      return new Expr.Repeat(
          binders.get(0), children.get(0), children.get(1), children.get(2), e.limit());
    }
    return expr;
  }

  /** The same node with each child rewritten. */
  public static Expr mapChildren(Expr expr, UnaryOperator<Expr> rewrite) {
    List<Expr> children = new ArrayList<>();
    for (Expr child : children(expr)) {
      children.add(rewrite.apply(child));
    }
    return rebuild(expr, children, binders(expr));
  }

  /** Applies the rule once to every node, children first. */
  public static Expr rewriteUp(Expr expr, UnaryOperator<Expr> rule) {
    return rule.apply(mapChildren(expr, child -> rewriteUp(child, rule)));
  }

  /** Visits every node, parents first. */
  public static void forEach(Expr expr, Consumer<Expr> visitor) {
    visitor.accept(expr);
    for (Expr child : children(expr)) {
      forEach(child, visitor);
    }
  }

  /** The variables used but not bound in the expression, in order of first use. */
  public static Set<Variable> freeVariables(Expr expr) {
    Set<Variable> used = new LinkedHashSet<>();
    List<Variable> bound = new ArrayList<>();
    forEach(
        expr,
        node -> {
          if (node instanceof Expr.Ref ref) {
            used.add(ref.variable());
          }
          bound.addAll(binders(node));
        });
    bound.forEach(used::remove);
    return used;
  }

  /** How often the variable is read: 0, 1, or 2 for more. A read in a loop's body is more. */
  public static int reads(Variable variable, Expr expr) {
    int total = expr instanceof Expr.Ref ref && ref.variable().equals(variable) ? 1 : 0;
    boolean loop = expr instanceof Expr.For || expr instanceof Expr.Repeat;
    List<Expr> children = children(expr);
    for (int i = 0; i < children.size(); i++) {
      total += reads(variable, children.get(i)) * (loop && i > 0 ? 2 : 1);
    }
    return Math.min(total, 2);
  }

  /** Whether two expressions are the same, but for the variables that they bind. */
  public static boolean equivalent(Expr left, Expr right) {
    return equivalent(left, right, new HashMap<>());
  }

  private static boolean equivalent(Expr left, Expr right, Map<Variable, Variable> paired) {
    if (left instanceof Expr.Ref ref) {
      return paired.getOrDefault(ref.variable(), ref.variable()).ref().equals(right);
    }
    List<Expr> these = children(left);
    List<Expr> those = children(right);
    List<Variable> binders = binders(right);
    if (!left.getClass().equals(right.getClass())
        || these.size() != those.size()
        || binders(left).size() != binders.size()
        || !rebuild(left, those, binders).equals(right)) {
      return false;
    }
    for (int i = 0; i < binders.size(); i++) {
      paired.put(binders(left).get(i), binders.get(i));
    }
    for (int i = 0; i < these.size(); i++) {
      if (!equivalent(these.get(i), those.get(i), paired)) {
        return false;
      }
    }
    return true;
  }

  /** Replaces free variables, each use by its own {@link #copy} of the value. */
  public static Expr substitute(Expr expr, Map<Variable, Expr> values) {
    return rewriteUp(
        expr,
        node -> {
          Expr value = node instanceof Expr.Ref ref ? values.get(ref.variable()) : null;
          return value == null ? node : copy(value);
        });
  }

  /** The same expression with new variables for those that it binds. */
  public static Expr copy(Expr expr) {
    return copy(expr, new HashMap<>(), UnaryOperator.identity());
  }

  /**
   * Copies an expression, and changes every type in it.
   *
   * @param renamed the replacements of free variables; those of bound ones are added
   */
  public static Expr copy(Expr expr, Map<Variable, Variable> renamed, UnaryOperator<Type> retype) {
    if (expr instanceof Expr.Ref ref) {
      return renamed.getOrDefault(ref.variable(), ref.variable()).ref();
    } else if (expr instanceof Expr.Literal literal) {
      return new Expr.Literal(literal.value(), retype.apply(literal.type()));
    } else if (expr instanceof Expr.Empty empty) {
      return new Expr.Empty((Type.Bag) retype.apply(empty.type()));
    } else if (expr instanceof Expr.Input input) {
      return new Expr.Input(input.name(), retype.apply(input.type()));
    }
    List<Variable> binders = new ArrayList<>();
    for (Variable old : binders(expr)) {
      Variable fresh = new Variable(old.name(), retype.apply(old.type()));
      renamed.put(old, fresh);
      binders.add(fresh);
    }
    List<Expr> children = new ArrayList<>();
    for (Expr child : children(expr)) {
      children.add(copy(child, renamed, retype));
    }
    return rebuild(expr, children, binders);
  }
}
