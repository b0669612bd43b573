package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Spells a {@code select} in the core. */
final class Selects {
  private Selects() {}

  static Expr check(Typer typer, Syntax.Select select, NameScope scope) {
    Bindings bindings = sources(typer, select.sources(), scope);
    if (select.having() != null) {
      bindings.filter(typer.condition(select.having(), bindings.scope()));
    }
    Expr head = typer.check(select.head(), bindings.scope());
    List<Expr> row = new ArrayList<>(List.of(head));
    for (Syntax.SortKey order : select.order()) {
      Expr key = typer.check(order.key(), bindings.scope());
      ImplicitConversions.requireNoBag(order.key().at(), "a sort key", key.type());
      row.add(key);
    }
    Expr values = bindings.around(new Expr.Singleton(head));
    if (select.distinct()) {
      ImplicitConversions.requireNoBag(select.head().at(), "a 'distinct' value", head.type());
    }
    if (select.order().isEmpty()) {
      return select.distinct() ? Bags.dedup(values) : values;
    }
    Expr sorted =
        Bags.sort(
            select.distinct()
                ? distinctRows(select, values, row)
                : bindings.around(new Expr.Singleton(Exprs.tuple(row))),
            select.order().stream().map(Syntax.SortKey::descending).toList());
    return select.limit() == null
        ? sorted
        : Lists.take(sorted, typer.integer(select.limit(), scope));
  }

  private static Bindings sources(Typer typer, List<Syntax.From> sources, NameScope scope) {
    List<Groupings.Side> sides = new ArrayList<>();
    for (Syntax.From from : sources) {
      Bindings bindings = new Bindings(scope).qualify(typer, from.qualifiers());
      if (from.where() != null) {
        bindings.filter(typer.condition(from.where(), bindings.scope()));
      }
      Syntax.Grouping grouping = from.grouping();
      if (grouping == null) {
        return bindings;
      }
      Expr key = typer.check(grouping.key(), bindings.scope());
      ImplicitConversions.requireNoBag(grouping.key().at(), "a grouping key", key.type());
      sides.add(new Groupings.Side(bindings, grouping, key));
    }
    Bindings groups = new Bindings(scope);
    Groupings.group(sides, groups);
    return groups;
  }

  /** The distinct values, each with its sort keys computed from the value alone. */
  private static Expr distinctRows(Syntax.Select select, Expr values, List<Expr> row) {
    Set<Variable> gone = new HashSet<>();
    Trees.forEach(values, node -> gone.addAll(Trees.binders(node)));
    return Exprs.flatMap(
        Bags.dedup(values),
        value -> {
          List<Expr> fields = new ArrayList<>(List.of(value));
          for (int i = 1; i < row.size(); i++) {
            Expr key = replace(row.get(i), row.get(0), value);
            if (Trees.freeVariables(key).stream().anyMatch(gone::contains)) {
              throw new Fault(
                  select.order().get(i - 1).key().at(),
                  "expected a sort key made from the selected value, since the select is 'distinct'");
            }
            fields.add(key);
          }
          return new Expr.Singleton(Exprs.tuple(fields));
        });
  }

  /** Reads from {@code value} whatever the expression shares with the selected {@code head}. */
  private static Expr replace(Expr expr, Expr head, Expr value) {
    Expr part = find(expr, head, value);
    return part != null ? part : Trees.mapChildren(expr, child -> replace(child, head, value));
  }

  private static @Nullable Expr find(Expr wanted, Expr head, Expr value) {
    if (Trees.equivalent(wanted, head)) {
      return value;
    } else if (head instanceof Expr.MakeTuple tuple) {
      for (int i = 0; i < tuple.values().size(); i++) {
        Expr found = find(wanted, tuple.values().get(i), Exprs.field(value, i));
        if (found != null) {
          return found;
        }
      }
    }
    return null;
  }
}
