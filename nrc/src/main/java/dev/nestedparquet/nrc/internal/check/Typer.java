package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.core.EngineFunctions;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;

/** Turns one expression of the syntax tree into a typed one of the core. */
final class Typer {
  private final Limits limits = new Limits();
  private final Map<String, Function<CallArguments, Expr>> functions;
  private final Deque<String> expanding = new ArrayDeque<>();

  private final EngineFunctions engine;
  private final NamedConstants constants;

  Typer(Catalog catalog, NamedConstants constants) {
    this.constants = constants;
    engine = catalog.engine();
    functions = new Functions(catalog).rules();
  }

  Expr check(Syntax syntax, NameScope scope) {
    limits.enter(syntax.at());
    Expr result = infer(syntax, scope);
    limits.leave(syntax.at(), result);
    return result;
  }

  Expr condition(Syntax syntax, NameScope scope) {
    return ImplicitConversions.require(syntax.at(), check(syntax, scope), Type.Primitive.BOOL);
  }

  /** An int; a literal if it names one. */
  Expr integer(Syntax syntax, NameScope scope) {
    Expr value = constants.inline(check(syntax, scope));
    return ImplicitConversions.require(syntax.at(), value, Type.Primitive.INT);
  }

  Expr bag(Syntax syntax, NameScope scope) {
    return ImplicitConversions.requireBag(syntax.at(), check(syntax, scope));
  }

  private List<Expr> each(List<Syntax> syntaxes, NameScope scope) {
    List<Expr> values = new ArrayList<>();
    for (Syntax syntax : syntaxes) {
      values.add(check(syntax, scope));
    }
    return values;
  }

  private CallArguments arguments(Syntax.Call call, NameScope scope) {
    return new CallArguments(call, each(call.arguments(), scope), constants);
  }

  private Expr infer(Syntax syntax, NameScope scope) {
    if (syntax instanceof Syntax.Literal s) {
      return new Expr.Literal(s.value(), s.type());
    } else if (syntax instanceof Syntax.Name s) {
      return scope.lookUp(s);
    } else if (syntax instanceof Syntax.Field s) {
      return field(check(s.tuple(), scope), s.name());
    } else if (syntax instanceof Syntax.Call s) {
      return call(s, scope);
    } else if (syntax instanceof Syntax.EngineCall s) {
      return EngineCalls.check(engine, arguments(s.call(), scope));
    } else if (syntax instanceof Syntax.Index s) {
      Expr list = ImplicitConversions.requireOrderedBag(s.at(), "[]", check(s.list(), scope));
      return Lists.element(list, integer(s.index(), scope));
    } else if (syntax instanceof Syntax.Unary s) {
      return Operators.unary(s, check(s.operand(), scope));
    } else if (syntax instanceof Syntax.Binary s) {
      return Operators.binary(s, check(s.left(), scope), check(s.right(), scope));
    } else if (syntax instanceof Syntax.Tuple s) {
      List<String> names = s.names().stream().map(Syntax.Name::text).toList();
      return Exprs.tuple(names, each(s.values(), scope));
    } else if (syntax instanceof Syntax.Bag s) {
      List<Expr> elements =
          ImplicitConversions.unify(s.at(), "elements", each(s.elements(), scope));
      return s.ordered() ? Lists.of(elements) : Bags.of(elements);
    } else if (syntax instanceof Syntax.Binding s) {
      Bindings bindings = new Bindings(scope).qualify(this, List.of(s.qualifier()));
      return bindings.around(
          s.qualifier().generates()
              ? bag(s.body(), bindings.scope())
              : check(s.body(), bindings.scope()));
    } else if (syntax instanceof Syntax.If s) {
      return choice(s, scope);
    } else if (syntax instanceof Syntax.Quantifier s) {
      return quantifier(s, scope);
    } else if (syntax instanceof Syntax.Repeat s) {
      return Repeats.check(this, s, scope);
    } else if (syntax instanceof Syntax.SumBy s) {
      return Groupings.sumBy(s, bag(s.bag(), scope));
    } else if (syntax instanceof Syntax.GroupBy s) {
      return Groupings.groupBy(s, bag(s.bag(), scope));
    }
    return Selects.check(this, (Syntax.Select) syntax, scope);
  }

  static Expr field(Expr value, Syntax.Name name) {
    if (Types.isUnknown(value.type())) {
      return Exprs.absent(value.type());
    }
    if (!(value.type() instanceof Type.Tuple tuple)) {
      throw Errors.expected(
          name.at(), "a tuple with the field '" + name.text() + "'", value.type());
    }
    int index = tuple.indexOf(name.text());
    if (index < 0) {
      throw Errors.unknown("field", name, tuple.names());
    }
    return Exprs.field(value, index);
  }

  private Expr choice(Syntax.If choice, NameScope scope) {
    Expr condition = condition(choice.condition(), scope);
    Expr then = check(choice.then(), scope);
    if (choice.otherwise() == null) {
      if (!(then.type() instanceof Type.Bag) && !Types.isUnknown(then.type())) {
        throw Errors.expected(choice.then().at(), "a bag in an 'if' without 'else'", then.type());
      }
      return Exprs.when(condition, ImplicitConversions.requireBag(choice.at(), then));
    }
    List<Expr> branches =
        ImplicitConversions.unify(
            choice.at(), "branches", List.of(then, check(choice.otherwise(), scope)));
    return new Expr.If(condition, branches.get(0), branches.get(1));
  }

  private Expr quantifier(Syntax.Quantifier quantifier, NameScope scope) {
    Bindings bindings = new Bindings(scope).qualify(this, quantifier.qualifiers());
    Expr test = condition(quantifier.test(), bindings.scope());
    bindings.filter(
        quantifier.universal()
            ? Operators.not(Exprs.test(Builtin.COALESCE, test, Exprs.FALSE))
            : test);
    Expr found = Bags.exists(bindings.around(new Expr.Singleton(Exprs.TRUE)));
    return quantifier.universal() ? Operators.not(found) : found;
  }

  private Expr call(Syntax.Call call, NameScope scope) {
    String name = call.function().text();
    Optional<NameScope.Definition> definition = scope.definition(name);
    if (definition.isPresent()) {
      return expand(definition.get(), call, each(call.arguments(), scope));
    }
    Function<CallArguments, Expr> rule = functions.get(name);
    if (rule != null) {
      return rule.apply(arguments(call, scope));
    } else if (expanding.contains(name)) {
      throw new Fault(
          call.at(), "'" + name + "' is recursive: a def may call only earlier ones; use 'repeat'");
    }
    List<String> known =
        new ArrayList<>(scope.definitions().map(NameScope.Definition::name).toList());
    known.addAll(new TreeSet<>(functions.keySet()));
    throw Errors.unknown("function", call.function(), known);
  }

  private Expr expand(NameScope.Definition definition, Syntax.Call call, List<Expr> arguments) {
    List<Syntax.Name> parameters = definition.parameters();
    if (arguments.size() != parameters.size()) {
      throw Errors.arity(call, String.valueOf(parameters.size()));
    }
    Bindings bindings = new Bindings(definition.scope());
    for (int i = 0; i < parameters.size(); i++) {
      Syntax.Name name = parameters.get(i);
      bindings.let(new Syntax.Pattern(name.at(), name.text(), List.of()), arguments.get(i));
    }
    expanding.push(definition.name());
    try {
      return bindings.around(check(definition.body(), bindings.scope()));
    } catch (Fault fault) {
      throw fault.within(call.function());
    } finally {
      expanding.pop();
    }
  }
}
