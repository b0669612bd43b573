package dev.nestedparquet.nrc.internal.flat;

import static dev.nestedparquet.nrc.internal.core.Validation.require;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Aggregator;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Validation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks what the optimizer's rules and the engine rely on in a flat program. */
public final class PlanValidator {
  private PlanValidator() {}

  /** Validates a rewritten program, whose outputs must have kept their columns. */
  public static void validate(FlatProgram before, FlatProgram after) {
    require(outputColumns(before).equals(outputColumns(after)), "the outputs' columns changed");
    validate(after);
  }

  private static List<List<Column>> outputColumns(FlatProgram program) {
    return program.outputs().values().stream().map(Plan::columns).toList();
  }

  /** Throws an {@link IllegalStateException} for the first fault. */
  public static void validate(FlatProgram program) {
    Map<TempTable, List<Column>> tables = new HashMap<>();
    program.stages().forEach((temp, plan) -> tables.put(temp, plan.columns()));
    for (Loop loop : program.loops()) {
      require(!program.variesWith(program.outputs().values(), loop), "an output reads a state");
      for (Loop.Table table : loop.tables()) {
        List<Column> columns = table.start().columns();
        require(columns.equals(table.step().columns()), "a step changes the columns %s", columns);
        resolve(loop.label(), columns);
        tables.put(table.state(), columns);
        tables.put(table.result(), columns);
      }
      Loop.Test test = loop.test();
      if (test != null) {
        resolve(loop.tables().get(0).start().columns(), test.plan().columns());
        resolve(List.of(test.proceed()), test.plan().columns());
      }
    }
    for (Plan plan : FlatPlans.operators(program.plans())) {
      if (plan instanceof Plan.Kept kept) {
        require(tables.containsKey(kept.temp()), "nothing fills the table %s", kept.temp());
        resolve(kept.columns(), tables.getOrDefault(kept.temp(), List.of()));
      }
      boolean isOutput = program.outputs().values().stream().anyMatch(output -> output == plan);
      require(
          isOutput || plan.inputs().stream().noneMatch(Plan.Sort.class::isInstance),
          "a sort is not directly below an output");
      checkColumns(plan);
      checkTypes(plan);
    }
  }

  private static void checkColumns(Plan plan) {
    List<Column> columns = plan.columns();
    require(Set.copyOf(columns).size() == columns.size(), "a column is twice in %s", columns);
    resolve(
        RowTerms.columns(plan.terms()),
        plan.inputs().stream().flatMap(input -> input.columns().stream()).toList());
    if (plan instanceof Plan.Union) {
      plan.inputs().forEach(input -> resolve(columns, input.columns()));
    } else if (plan instanceof Plan.Scan scan) {
      List<NodeOccurrence> seen = new ArrayList<>();
      for (NodeOccurrence node : scan.occurrences()) {
        boolean placed = node.parent() == null || seen.contains(node.parent());
        require(placed && !seen.contains(node), "%s is out of place in its scan", node);
        seen.add(node);
      }
      for (Read read : scan.reads().values()) {
        require(seen.contains(read.occurrence()), "the scan lacks the node of %s", read);
      }
    }
  }

  private static void resolve(Collection<Column> wanted, List<Column> available) {
    Set<Column> missing = new HashSet<>(wanted);
    available.forEach(missing::remove);
    require(missing.isEmpty(), "the columns %s are not among %s", missing, available);
  }

  private static void checkTypes(Plan plan) {
    plan.terms().forEach(PlanValidator::checkTerm);
    plan.values().forEach((column, value) -> expect(column.type(), value));
    if (plan instanceof Plan.Filter || plan instanceof Plan.Binary) {
      plan.terms().forEach(condition -> expect(Type.Primitive.BOOL, condition));
      // A join's conditions run in any order, and PushFilters moves them into its sides.
      require(plan instanceof Plan.Filter || !FlatPlans.canFail(plan), "a join condition can fail");
    } else if (plan instanceof Plan.Range range) {
      expect(Type.Primitive.INT, range.count());
    } else if (plan instanceof Plan.Unnest unnest) {
      expect(Type.bag(unnest.element().type()), unnest.array());
    } else if (plan instanceof Plan.Aggregate aggregate) {
      aggregate.reductions().forEach((column, reduction) -> expect(typeOf(reduction), column));
    }
  }

  private static Type typeOf(Reduction reduction) {
    List<RowTerm> arguments = reduction.arguments();
    return switch (reduction.kind()) {
      case COUNT -> Type.Primitive.INT;
      case SUM, TRY_SUM -> Aggregator.Standard.SUM.resultType(arguments.get(0).type());
      case AVG -> Aggregator.Standard.AVG.resultType(arguments.get(0).type());
      case PRODUCT, MIN, MAX, ANY, USER -> arguments.get(0).type();
      case COLLECT -> Type.bag(arguments.get(0).type());
    };
  }

  private static void checkTerm(RowTerm term) {
    List<RowTerm> arguments = term.arguments();
    arguments.forEach(PlanValidator::checkTerm);
    List<Type> found = arguments.stream().map(RowTerm::type).toList();
    if (term instanceof RowTerm.Call call && call.function() != Builtin.COALESCE) {
      Validation.operands(call.function(), found, call.type());
      return;
    }
    List<Type> expected = found.stream().map(unused -> term.type()).toList();
    if (term instanceof RowTerm.UserCall call) {
      expected = call.function().parameters();
    } else if (term instanceof RowTerm.EngineCall) {
      expected = found;
    } else if (term instanceof RowTerm.Special special) {
      expected =
          switch (special.form()) {
            case IF -> List.of(Type.Primitive.BOOL, term.type(), term.type());
            case SAME -> List.of(found.get(0), found.get(0));
            case STRUCT ->
                ((Type.Tuple) term.type()).fields().stream().map(Type.Field::type).toList();
            case ARRAY -> Collections.nCopies(found.size(), ((Type.Bag) term.type()).element());
            case ELEMENT -> List.of(Type.list(term.type()), Type.Primitive.INT);
            case TRY -> expected;
            case CAST, FIELD, FAIL -> found;
          };
    }
    require(expected.size() == found.size(), "expected %s, but found %s", expected, found);
    for (int i = 0; i < found.size(); i++) {
      expect(expected.get(i), arguments.get(i));
    }
  }

  /** An array has positions whether or not its bag is ordered, so order makes no difference. */
  private static void expect(Type type, RowTerm term) {
    Validation.sameType(FlatPlans.unordered(type), FlatPlans.unordered(term.type()));
  }
}
