package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.bridge.internal.catalyst.BatchTerms;
import dev.nestedparquet.bridge.internal.catalyst.Sessions;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import dev.nestedparquet.nrc.internal.group.GroupedLoop;
import dev.nestedparquet.schema.FieldType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Turns the plans of a {@link GroupedLoop} into the operators of a task. */
public final class TaskCompiler {
  private final FlatProgram program;
  private final long maxSteps;
  private final BatchTerms terms;
  private final List<TempTable> tables = new ArrayList<>();
  private final Map<TempTable, List<Column>> layouts = new HashMap<>();

  private TaskCompiler(GroupedLoop grouped, Sessions sessions, long maxSteps) {
    program = grouped.program();
    this.maxSteps = maxSteps;
    terms = new BatchTerms(sessions);
    grouped.feeds().forEach((temp, feed) -> declare(temp, feed.plan()));
    program.stages().forEach(this::declare);
    for (Loop loop : program.loops()) {
      for (Loop.Table table : loop.tables()) {
        declare(table.state(), table.start());
        declare(table.result(), table.start());
      }
    }
  }

  /** Nothing if the loop has a term or a type that only Spark's operators have. */
  public static Optional<TaskProgram> compile(
      GroupedLoop grouped, Sessions sessions, long maxSteps) {
    boolean storable =
        FlatPlans.operators(grouped.program().plans()).stream()
            .flatMap(plan -> plan.columns().stream())
            .allMatch(BatchTerms::isStorable);
    return storable
        ? new TaskCompiler(grouped, sessions, maxSteps).compile(grouped.loop())
        : Optional.empty();
  }

  private Optional<TaskProgram> compile(Loop outermost) {
    Map<Integer, Workspace.Filler> fillers = new HashMap<>();
    program.stages().forEach((temp, plan) -> fillers.put(number(temp), stage(temp, plan)));
    for (Loop loop : program.loops()) {
      TaskLoop filler = loop(loop);
      loop.tables().forEach(table -> fillers.put(number(table.result()), filler));
    }
    List<Integer> results = outermost.tables().stream().map(t -> number(t.result())).toList();
    return terms.translate() ? Optional.of(new TaskProgram(fillers, results)) : Optional.empty();
  }

  private void declare(TempTable temp, Plan plan) {
    tables.add(temp);
    layouts.put(temp, plan.columns());
  }

  private int number(TempTable temp) {
    return tables.indexOf(temp);
  }

  private Workspace.Filler stage(TempTable temp, Plan plan) {
    int number = number(temp);
    TaskOperator rows = operator(plan);
    return space -> space.put(number, space.compute(rows));
  }

  private TaskLoop loop(Loop loop) {
    List<TaskLoop.Part> parts = new ArrayList<>();
    for (Loop.Table table : loop.tables()) {
      List<Column> columns = table.start().columns();
      parts.add(
          new TaskLoop.Part(
              number(table.state()),
              number(table.result()),
              operator(table.start()),
              project(table.step(), columns),
              formula(loop.label(), table.start()),
              types(columns)));
    }
    return new TaskLoop(
        parts,
        loop.proceeding().map(this::operator).orElse(null),
        program.varyingWith(loop).stream().map(this::number).toList(),
        loop.limit().orElse(Long.MAX_VALUE),
        loop.limit().isEmpty() ? maxSteps : Long.MAX_VALUE);
  }

  private TaskOperator operator(Plan plan) {
    if (plan instanceof Plan.Kept kept) {
      int number = number(kept.temp());
      Formula read =
          new Formula(kept.columns(), Objects.requireNonNull(layouts.get(kept.temp())), terms);
      return space -> read.apply(space.table(number), space.memory());
    } else if (plan instanceof Plan.Union union) {
      List<TaskOperator> inputs =
          union.inputs().stream().map(input -> project(input, union.columns())).toList();
      List<FieldType> types = types(union.columns());
      return space ->
          HeldRows.concat(
              inputs.stream().map(input -> input.run(space)).toList(), types, space.memory());
    } else if (plan instanceof Plan.Binary join) {
      return join(join);
    }
    return unary((Plan.Unary) plan);
  }

  private TaskOperator unary(Plan.Unary plan) {
    Plan input = plan.input();
    if (plan instanceof Plan.Project || plan instanceof Plan.Extend) {
      return project(
          input, plan.columns().stream().map(c -> plan.values().getOrDefault(c, c)).toList());
    } else if (plan instanceof Plan.Filter filter) {
      return filter(operator(input), conditions(filter.conditions(), input));
    } else if (plan instanceof Plan.Aggregate aggregate) {
      return aggregate(aggregate);
    } else if (plan instanceof Plan.Unnest || plan instanceof Plan.Range) {
      return new TaskExpansion(operator(input), formula(plan.terms(), input));
    } else if (plan instanceof Plan.Rank rank) {
      List<RowTerm> order = rank.order().stream().map(Plan.SortKey::term).toList();

      return new TaskRank(
          operator(input),
          formula(rank.partition(), input),
          formula(order, input),
          rank.order().stream().map(Plan.SortKey::descending).toList(),
          rank.limit().orElse(Long.MAX_VALUE));
    }
    // A hint means nothing here, and only an output is sorted.
    return operator(((Plan.Small) plan).input());
  }

  private TaskOperator project(Plan input, List<? extends RowTerm> values) {
    return project(operator(input), formula(values, input));
  }

  private static TaskOperator project(TaskOperator input, Formula values) {
    return space -> values.apply(input.run(space), space.memory());
  }

  private static TaskOperator filter(TaskOperator input, List<Formula> conditions) {
    return space -> {
      HeldRows rows = input.run(space);
      int[] passed = Formula.select(rows, conditions, space.memory());
      return passed.length == rows.size() ? rows : rows.take(passed, passed.length, space.memory());
    };
  }

  private TaskOperator join(Plan.Binary join) {
    List<RowTerm> leftKeys = new ArrayList<>();
    List<RowTerm> rightKeys = new ArrayList<>();
    List<RowTerm> rest = new ArrayList<>();
    IntStream.Builder strict = IntStream.builder();
    for (RowTerm condition : join.conditions()) {
      List<RowTerm> sides = condition.arguments();
      if (FlatPlans.equates(condition, join.left(), join.right())
          && sides.get(0).type().equals(sides.get(1).type())) {
        if (RowTerms.is(condition, Builtin.EQUAL)) {
          strict.add(leftKeys.size());
        }
        int left = FlatPlans.covers(join.left(), sides.get(0)) ? 0 : 1;
        leftKeys.add(sides.get(left));
        rightKeys.add(sides.get(1 - left));
      } else {
        rest.add(condition);
      }
    }
    return new TaskJoin(
        new TaskJoin.Operand(operator(join.left()), formula(leftKeys, join.left())),
        new TaskJoin.Operand(operator(join.right()), formula(rightKeys, join.right())),
        strict.build().toArray(),
        conditions(rest, join),
        join instanceof Plan.Lookup ? JoinKind.OUTER : JoinKind.INNER);
  }

  private TaskOperator aggregate(Plan.Aggregate aggregate) {
    Plan input = aggregate.input();
    AggregateParts parts = new AggregateParts(aggregate, terms);

    List<Column> keys = aggregate.keys();
    return project(
        new TaskAggregate(operator(input), formula(keys, input), types(keys), parts.all()),
        new Formula(
            FlatPlans.concat(keys, parts.results()),
            FlatPlans.concat(keys, parts.columns()),
            terms));
  }

  private List<Formula> conditions(List<RowTerm> conditions, Plan input) {
    return conditions.stream().map(condition -> formula(List.of(condition), input)).toList();
  }

  private Formula formula(List<? extends RowTerm> values, Plan input) {
    return new Formula(values, input.columns(), terms);
  }

  private static List<FieldType> types(List<Column> columns) {
    return columns.stream().map(BatchTerms::typeOf).toList();
  }
}
