package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** Collects generators, lets and filters, from the outside in, until their body is known. */
final class Bindings {
  private final Deque<UnaryOperator<Expr>> innermostFirst = new ArrayDeque<>();
  private final Map<String, Expr> names = new LinkedHashMap<>();
  private NameScope scope;

  Bindings(NameScope outer) {
    scope = outer;
  }

  /** A variable for the whole value that a pattern takes apart. */
  static Variable variable(Syntax.Pattern pattern, Type type) {
    return new Variable(Objects.requireNonNullElse(pattern.name(), "t"), type);
  }

  /** The scope of the body. */
  NameScope scope() {
    return scope;
  }

  /** The names bound here, with their values. */
  Map<String, Expr> names() {
    return names;
  }

  Bindings qualify(Typer typer, List<Syntax.Qualifier> qualifiers) {
    for (Syntax.Qualifier qualifier : qualifiers) {
      Expr value = typer.check(qualifier.value(), scope);
      if (qualifier.generates()) {
        generate(qualifier, value);
      } else {
        let(qualifier.pattern(), value);
      }
    }
    return this;
  }

  private void generate(Syntax.Qualifier generator, Expr value) {
    Syntax.Name index = generator.position();
    Expr source =
        index == null
            ? ImplicitConversions.requireBag(generator.value().at(), value)
            : ImplicitConversions.requireOrderedBag(generator.value().at(), "at", value);
    Variable element = variable(generator.pattern(), source.elementType());
    Variable position = index == null ? null : new Variable(index.text(), Type.Primitive.INT);
    NameScope.match(generator.pattern(), element.ref(), this::name);
    if (position != null) {
      name(position.name(), position.ref());
    }
    innermostFirst.push(body -> new Expr.For(element, position, source, body));
  }

  /** Ranges over a bag without naming its elements, and gives the element. */
  Expr generate(String hint, Expr source) {
    Variable element = new Variable(hint, source.elementType());
    innermostFirst.push(body -> new Expr.For(element, null, source, body));
    return element.ref();
  }

  void let(Syntax.Pattern pattern, Expr value) {
    if (Exprs.isPath(value)) {
      NameScope.match(pattern, value, this::name);
    } else {
      Variable variable = variable(pattern, value.type());
      NameScope.match(pattern, variable.ref(), this::name);
      innermostFirst.push(body -> new Expr.Let(variable, value, body));
    }
  }

  void filter(Expr condition) {
    innermostFirst.push(body -> Exprs.when(condition, body));
  }

  /** Binds a name to a value that is free to repeat. */
  void name(String name, Expr value) {
    names.put(name, value);
    scope = scope.with(name, value);
  }

  void ambiguous(String name) {
    scope = scope.withAmbiguous(name);
  }

  Expr around(Expr body) {
    Expr result = body;
    for (UnaryOperator<Expr> binding : innermostFirst) {
      result = binding.apply(result);
    }
    return result;
  }
}
