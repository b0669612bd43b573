package dev.nestedparquet.nrc.internal.flat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A {@code repeat}, run once for all the outer rows that it occurs in, which its labels tell apart.
 * The first table has a row for each unfinished label, with the scalars of that label's state. Each
 * other table holds one of the state's bags.
 *
 * @param label the columns, in every table, that say which label a row belongs to
 * @param test null for a loop without a condition
 */
public record Loop(
    List<Column> label, List<Loop.Table> tables, Loop.@Nullable Test test, OptionalLong limit) {
  /**
   * One table of the state. Its plans give exactly its columns.
   *
   * @param state the current rows, which the steps and the test read
   * @param result each label's rows at the time that it left the loop
   */
  public record Table(TempTable state, TempTable result, Plan start, Plan step) {}

  /** The rows of the first table, with a column that says whether the label takes another step. */
  public record Test(Plan plan, Column proceed) {}

  /** The plans that run again for each step. */
  public List<Plan> body() {
    List<Plan> steps = tables.stream().map(Table::step).toList();
    return test == null ? steps : FlatPlans.concat(List.of(test.plan()), steps);
  }

  /** The rows of the first table that take another step, if the loop has a condition. */
  public Optional<Plan> proceeding() {
    if (test == null) {
      return Optional.empty();
    }
    List<Column> columns = tables.get(0).start().columns();
    Plan passing = FlatPlans.filter(test.plan(), List.of(test.proceed()));
    return Optional.of(FlatPlans.project(passing, columns, columns));
  }

  public List<Plan> plans() {
    return FlatPlans.concat(tables.stream().map(Table::start).toList(), body());
  }

  public List<TempTable> states() {
    return tables.stream().map(Table::state).toList();
  }

  public Loop map(UnaryOperator<Plan> starts, UnaryOperator<Plan> body) {
    List<Table> mapped = new ArrayList<>();
    for (Table table : tables) {
      mapped.add(
          new Table(table.state, table.result, starts.apply(table.start), body.apply(table.step)));
    }
    Test mappedTest = test == null ? null : new Test(body.apply(test.plan()), test.proceed());
    return new Loop(label, mapped, mappedTest, limit);
  }
}
