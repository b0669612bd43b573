package dev.nestedparquet.nrc.internal.flat;

import static java.util.stream.Collectors.joining;

import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Printer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Prints flat programs for people. Things that share a name get the suffixes '2, '3, ... */
final class PlanPrinter {
  private final StringBuilder text = new StringBuilder();
  private final Map<Object, String> names = new HashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();
  private final Keys keys = new Keys();

  String print(FlatProgram program) {
    Set<List<TempTable>> printed = new HashSet<>();
    for (TempTable temp : program.tempsBehind(program.outputs().values())) {
      Plan stage = program.stages().get(temp);
      if (stage != null) {
        section(name(temp), stage);
      }
      program.loopOf(temp).filter(loop -> printed.add(loop.states())).ifPresent(this::loop);
    }
    program
        .outputs()
        .forEach(
            (path, plan) ->
                section(String.join(".", FlatPlans.concat(List.of("result"), path)), plan));
    return text.toString();
  }

  private void loop(Loop loop) {
    text.append("loop over labels (").append(terms(loop.label())).append(')');
    loop.limit().ifPresent(limit -> text.append(" limit ").append(limit));
    text.append(" gives ");
    text.append(loop.tables().stream().map(table -> name(table.result())).collect(joining(", ")));
    text.append('\n');
    loop.tables().forEach(table -> section("start of " + name(table.state()), table.start()));
    Loop.Test test = loop.test();
    if (test != null) {
      section("while " + name(test.proceed()), test.plan());
    }
    loop.tables().forEach(table -> section("step of " + name(table.state()), table.step()));
  }

  private void section(String title, Plan plan) {
    text.append(title).append(":\n");
    tree(plan, "  ");
  }

  private void tree(Plan plan, String indent) {
    // Names are given from the leaves up, so that the plain ones go to the inputs' columns.
    FlatPlans.operators(List.of(plan)).forEach(operator -> operator.columns().forEach(this::name));
    lines(plan, indent);
  }

  private void lines(Plan plan, String indent) {
    text.append(indent).append(operator(plan).stripTrailing()).append('\n');
    plan.inputs().forEach(input -> lines(input, indent + "  "));
  }

  private String operator(Plan plan) {
    if (plan instanceof Plan.Scan scan) {
      return "Scan %s %s %s"
          .formatted(scan.input(), scan.occurrences(), definitions(scan.reads(), Read::toString));
    } else if (plan instanceof Plan.Table table) {
      String name = String.join(".", FlatPlans.concat(List.of(table.input()), table.path()));
      return "Table " + name + " " + terms(table.columns());
    } else if (plan instanceof Plan.Kept kept) {
      return "Read " + name(kept.temp()) + " " + terms(kept.columns());
    } else if (plan instanceof Plan.Filter filter) {
      return "Filter " + terms(filter.conditions());
    } else if (plan instanceof Plan.Project project) {
      return "Project " + definitions(project.values(), this::term);
    } else if (plan instanceof Plan.Extend extend) {
      return "Extend " + definitions(extend.values(), this::term);
    } else if (plan instanceof Plan.Join join) {
      String product = readsFailures(join) ? "PairFailures " : "Product ";
      return (isProduct(join) ? product : "Join ") + terms(join.conditions());
    } else if (plan instanceof Plan.Lookup lookup) {
      return "LeftJoin " + terms(lookup.conditions());
    } else if (plan instanceof Plan.Aggregate aggregate) {
      return "Aggregate by (%s) %s"
          .formatted(
              terms(FlatPlans.concat(aggregate.keys(), aggregate.carried())),
              definitions(aggregate.reductions(), this::reduction));
    } else if (plan instanceof Plan.Union union) {
      return (union.inputs().isEmpty() ? "Empty " : "Union ") + terms(union.columns());
    } else if (plan instanceof Plan.Unnest unnest) {
      return "Unnest %s at %s in %s"
          .formatted(name(unnest.element()), name(unnest.position()), term(unnest.array()));
    } else if (plan instanceof Plan.Range range) {
      return "Range " + name(range.index()) + " below " + term(range.count());
    } else if (plan instanceof Plan.Rank rank) {
      return "Rank %s within (%s) by %s %s"
          .formatted(
              name(rank.position()),
              terms(rank.partition()),
              order(rank.order()),
              rank.limit().isPresent() ? "limit " + rank.limit().getAsLong() : "");
    } else if (plan instanceof Plan.Sort sort) {
      return "Sort " + order(sort.order());
    }
    return plan instanceof Plan.Small ? "Small" : "Unit";
  }

  /** Whether each row meets each row of the other side, and neither side is a single row. */
  private boolean isProduct(Plan.Join join) {
    return join.conditions().stream()
            .noneMatch(c -> FlatPlans.equates(c, join.left(), join.right()))
        && join.inputs().stream().noneMatch(side -> keys.isUnique(side, List.of()));
  }

  private <T> String definitions(Map<Column, T> values, Function<T, String> print) {
    List<String> parts = new ArrayList<>();
    values.forEach(
        (column, value) -> {
          String printed = print.apply(value);
          parts.add(printed.equals(name(column)) ? printed : name(column) + " := " + printed);
        });
    return String.join(", ", parts);
  }

  private String reduction(Reduction reduction) {
    AggregateFunction function = reduction.function();
    String name = function == null ? lowerCase(reduction.kind()) : function.name();
    return name + "(" + terms(reduction.arguments()) + ")";
  }

  private String order(List<Plan.SortKey> order) {
    return order.stream()
        .map(key -> term(key.term()) + (key.descending() ? " desc" : ""))
        .collect(joining(", "));
  }

  private String terms(List<? extends RowTerm> terms) {
    return terms.stream().map(this::term).collect(joining(", "));
  }

  private String term(RowTerm term) {
    List<RowTerm> arguments = term.arguments();
    if (term instanceof RowTerm.Literal literal) {
      return Printer.print(new Expr.Literal(literal.value(), literal.type()));
    } else if (term instanceof RowTerm.Call call) {
      String symbol = call.function().symbol();
      return call.function().isInfix()
          ? infix(symbol, term)
          : symbol + "(" + terms(arguments) + ")";
    } else if (term instanceof RowTerm.UserCall call) {
      return call.function().name() + "(" + terms(arguments) + ")";
    } else if (term instanceof RowTerm.EngineCall call) {
      return "spark." + call.function().name() + "(" + terms(arguments) + ")";
    } else if (term instanceof RowTerm.Special special) {
      return switch (special.form()) {
        case SAME -> infix("<=>", term);
        case CAST -> "cast(" + terms(arguments) + " as " + term.type() + ")";
        default -> lowerCase(special.form()) + "(" + terms(arguments) + ")";
      };
    }
    return name(term);
  }

  private String infix(String symbol, RowTerm term) {
    return term.arguments().stream().map(this::term).collect(joining(" " + symbol + " ", "(", ")"));
  }

  private String name(Object named) {
    return names.computeIfAbsent(
        named,
        unused -> {
          int count = counts.merge(named.toString(), 1, Integer::sum);
          return count == 1 ? named.toString() : named + "'" + count;
        });
  }

  private static String lowerCase(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  /** Whether the join is the one that OrderJoins adds for the rows whose join key fails. */
  private static boolean readsFailures(Plan.Join join) {
    Plan first = join;
    while (first instanceof Plan.Join || first instanceof Plan.Filter) {
      first = first.inputs().get(0);
    }
    return first instanceof Plan.Kept kept && kept.temp().toString().equals(TempTable.FAILURES);
  }
}
