package dev.nestedparquet.nrc.internal.core;

import static java.util.stream.Collectors.joining;

import dev.nestedparquet.nrc.Type;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Prints core expressions for people. Variables that share a name get the suffixes '2, '3, ... */
public final class Printer {
  private final Map<Variable, String> names = new HashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();

  private Printer() {}

  public static String print(Expr expr) {
    return new Printer().text(expr, "\n");
  }

  public static String print(CoreProgram program) {
    Printer printer = new Printer();
    StringBuilder text = new StringBuilder();
    for (CoreProgram.Assignment assignment : program.assignments()) {
      text.append(printer.name(assignment.variable())).append(" := ");
      text.append(printer.text(assignment.value(), "\n")).append(";\n");
    }
    return text.append(printer.text(program.result(), "\n")).toString();
  }

  /** The expression's text, where {@code line} starts a new line at the current indentation. */
  private String text(Expr expr, String line) {
    String inner = line + "  ";
    if (expr instanceof Expr.Literal e) {
      return literal(e.value());
    } else if (expr instanceof Expr.Ref e) {
      return name(e.variable());
    } else if (expr instanceof Expr.Input e) {
      return e.name();
    } else if (expr instanceof Expr.Empty) {
      return "{}";
    } else if (expr instanceof Expr.Singleton e) {
      return "{" + text(e.element(), inner) + "}";
    } else if (expr instanceof Expr.MakeList e) {
      return e.elements().stream().map(x -> text(x, inner)).collect(joining(", ", "[", "]"));
    } else if (expr instanceof Expr.Element e) {
      return operand(e.list(), line) + "[" + text(e.index(), inner) + "]";
    } else if (expr instanceof Expr.Field e) {
      return operand(e.tuple(), line) + "." + e.name();
    } else if (expr instanceof Expr.MakeTuple e) {
      List<String> fields = new ArrayList<>();
      for (int i = 0; i < e.values().size(); i++) {
        fields.add(e.type().fields().get(i).name() + " := " + text(e.values().get(i), inner));
      }
      return "(" + String.join(", ", fields) + ")";
    } else if (expr instanceof Expr.Call e && e.function().isInfix()) {
      return infix(e.arguments(), e.function().symbol(), line);
    } else if (expr instanceof Expr.Union e) {
      return infix(e.parts(), "++", line);
    } else if (expr instanceof Expr.If e) {
      String head = "if " + text(e.condition(), inner) + " then " + operand(e.then(), line);
      return e.otherwise() instanceof Expr.Empty
          ? head
          : head + " else " + text(e.otherwise(), inner);
    } else if (expr instanceof Expr.Let e) {
      return "let %s := %s in%s%s"
          .formatted(name(e.variable()), text(e.value(), inner), line, text(e.body(), line));
    } else if (expr instanceof Expr.For e) {
      String bound = name(e.variable()) + (e.position() == null ? "" : " at " + name(e.position()));
      return "for %s in %s union%s%s"
          .formatted(bound, operand(e.source(), inner), inner, text(e.body(), inner));
    } else if (expr instanceof Expr.Repeat e) {
      return ("repeat " + name(e.state()) + " := " + text(e.start(), inner))
          + (line + "step " + text(e.step(), inner))
          + (line + "while " + text(e.condition(), inner) + limit(e.limit()));
    }
    return Trees.children(expr).stream()
        .map(child -> text(child, inner))
        .collect(joining(", ", function(expr) + "(", ")"));
  }

  private static String function(Expr expr) {
    if (expr instanceof Expr.Call e) {
      return e.function().symbol();
    } else if (expr instanceof Expr.UserCall e) {
      return e.function().name();
    } else if (expr instanceof Expr.EngineCall e) {
      return "spark." + e.function().name();
    } else if (expr instanceof Expr.Take) {
      return "take";
    } else if (expr instanceof Expr.Cast e) {
      return e.type().toString();
    } else if (expr instanceof Expr.Aggregate e) {
      return e.aggregator().toString();
    } else if (expr instanceof Expr.GroupBy e) {
      List<String> row = ((Type.Tuple) e.source().elementType()).names();
      return "group[%s; %s]"
          .formatted(
              e.keys().stream().map(row::get).collect(joining(", ")),
              e.reductions().stream().map(r -> reduction(r, row)).collect(joining(", ")));
    } else if (expr instanceof Expr.Sort e) {
      List<String> row = ((Type.Tuple) e.source().elementType()).names();
      String keys =
          e.keys().stream()
              .map(key -> row.get(key.field()) + (key.descending() ? " desc" : ""))
              .collect(joining(", "));
      return "sort[" + row.get(e.value()) + " by " + keys + limit(e.limit()) + "]";
    }
    return expr instanceof Expr.Range ? "range" : expr instanceof Expr.Small ? "small" : "get";
  }

  private static String reduction(Expr.Reduction reduction, List<String> row) {
    String filter = reduction.filter() == null ? "" : " where " + row.get(reduction.filter());
    return "%s := %s(%s%s)"
        .formatted(reduction.name(), reduction.aggregator(), row.get(reduction.value()), filter);
  }

  private static String limit(OptionalLong limit) {
    return limit.isPresent() ? " limit " + limit.getAsLong() : "";
  }

  private String infix(List<Expr> operands, String symbol, String line) {
    return operands.stream().map(e -> operand(e, line)).collect(joining(" " + symbol + " "));
  }

  private String operand(Expr expr, String line) {
    boolean loose =
        expr instanceof Expr.If
            || expr instanceof Expr.Let
            || expr instanceof Expr.For
            || expr instanceof Expr.Repeat
            || expr instanceof Expr.Union
            || (expr instanceof Expr.Call call && call.function().isInfix());
    return loose ? "(" + text(expr, line) + ")" : text(expr, line);
  }

  private String name(Variable variable) {
    return names.computeIfAbsent(
        variable,
        v -> {
          int count = counts.merge(v.name(), 1, Integer::sum);
          return count == 1 ? v.name() : v.name() + "'" + count;
        });
  }

  private static String literal(@Nullable Object value) {
    if (value instanceof String text) {
      return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    } else if (value instanceof LocalDate date) {
      return "date \"" + date + '"';
    } else if (value instanceof Instant instant) {
      return "timestamp \"" + instant + '"';
    } else if (value instanceof byte[] bytes) {
      return "0x" + HexFormat.of().formatHex(bytes);
    }
    return String.valueOf(value);
  }
}
