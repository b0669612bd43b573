package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.NodeOccurrence;
import dev.nestedparquet.nrc.internal.flat.Plan;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Explains how a program is compiled. */
public final class Explanation {
  private Explanation() {}

  /** The shredded program, what its inputs' dictionaries are bound to, and its flat plans. */
  public static String of(
      CoreProgram program,
      Map<String, InputLayout> inputs,
      Route route,
      Set<List<String>> keptNested) {
    FlatProgram nested = Compiler.nest(program, inputs, route);
    FlatProgram shredded = Compiler.shred(program, inputs, route, keptNested);
    StringBuilder text = new StringBuilder("== Shredded program ==\n");
    text.append(Compiler.describe(program, inputs, route, keptNested)).append("\n== Bindings ==\n");
    FlatPlans.operators(FlatPlans.concat(shredded.plans(), nested.plans())).stream()
        .flatMap(plan -> bindings(plan, inputs))
        .distinct()
        .sorted()
        .forEach(binding -> text.append(binding).append('\n'));
    if (program.result().elementType().holdsBag()) {
      text.append("\n== Flat plans, left shredded ==\n").append(shredded);
      text.append("\n== Flat plans, nested again ==\n");
    } else {
      text.append("\n== Flat plans ==\n");
    }
    return text.append(nested).toString();
  }

  private static Stream<String> bindings(Plan plan, Map<String, InputLayout> inputs) {
    if (plan instanceof Plan.Table table) {
      boolean nested = inputs.get(table.input()) instanceof InputLayout.Nested;
      String source = nested ? "nested rows, labelled by their ids" : "a shredded result";
      return Stream.of(name(table.input(), table.path()) + " <- " + source);
    }
    return plan instanceof Plan.Scan scan
        ? scan.occurrences().stream()
            .map(use -> name(scan.input(), use.node()) + " <- " + node(use))
        : Stream.empty();
  }

  private static String node(NodeOccurrence use) {
    NodeOccurrence parent = use.parent();
    return parent == null
        ? "the root node"
        : "node %s, labelled by the key of %s"
            .formatted(
                String.join(".", use.node()),
                parent.parent() == null ? "the root" : String.join(".", parent.node()));
  }

  private static String name(String input, List<String> path) {
    return String.join(".", FlatPlans.concat(List.of(input), path));
  }
}
