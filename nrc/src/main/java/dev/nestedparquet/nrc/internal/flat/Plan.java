package dev.nestedparquet.nrc.internal.flat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A bag of flat rows. Plans share subplans, so compare them and key maps by identity: {@code
 * equals} would walk every path. The two sides of a join never have a column in common.
 */
public sealed interface Plan {

  List<Column> columns();

  default List<Plan> inputs() {
    return List.of();
  }

  /** The same operator over other inputs. */
  default Plan with(List<Plan> inputs) {
    return this;
  }

  /** The columns that a projection or an extension defines; none for other operators. */
  default Map<Column, RowTerm> values() {
    return Map.of();
  }

  /** The terms that this operator computes or reads. */
  default List<RowTerm> terms() {
    return List.copyOf(values().values());
  }

  /** An operator on one input, which by default has that input's columns. */
  sealed interface Unary extends Plan {
    Plan input();

    Plan over(Plan input);

    @Override
    default List<Column> columns() {
      return input().columns();
    }

    @Override
    default List<Plan> inputs() {
      return List.of(input());
    }

    @Override
    default Plan with(List<Plan> inputs) {
      return over(inputs.get(0));
    }
  }

  /** A join of two inputs, which has the columns of both. */
  sealed interface Binary extends Plan {
    Plan left();

    Plan right();

    List<RowTerm> conditions();

    @Override
    default List<Column> columns() {
      return FlatPlans.concat(left().columns(), right().columns());
    }

    @Override
    default List<Plan> inputs() {
      return List.of(left(), right());
    }

    @Override
    default List<RowTerm> terms() {
      return conditions();
    }
  }

  /** One row without columns. */
  record Unit() implements Plan {
    @Override
    public List<Column> columns() {
      return List.of();
    }
  }

  /** The inner join of some of an input's nodes along their keys. Parents come first. */
  record Scan(String input, List<NodeOccurrence> occurrences, Map<Column, Read> reads)
      implements Plan {
    @Override
    public List<Column> columns() {
      return List.copyOf(reads.keySet());
    }

    /**
     * Whether every other occurrence is an ancestor or a descendant of this one. Otherwise the scan
     * is a product of lists, and gives this occurrence's rows again and again.
     */
    public boolean isOnTrunk(NodeOccurrence use) {
      return occurrences.stream()
          .allMatch(other -> use.lineage().contains(other) || other.lineage().contains(use));
    }
  }

  /**
   * Columns, by index, of an input's rows or of its stored dictionary at {@code path}.
   *
   * @param key columns that no two rows agree in, if there are such
   */
  record Table(
      String input, List<String> path, Map<Column, Integer> indexes, @Nullable List<Column> key)
      implements Plan {
    @Override
    public List<Column> columns() {
      return List.copyOf(indexes.keySet());
    }
  }

  /** The rows in a temporary table. */
  record Kept(TempTable temp, List<Column> columns, @Nullable List<Column> key) implements Plan {}

  /** The rows where each condition is true. A condition sees only rows that passed earlier ones. */
  record Filter(Plan input, List<RowTerm> conditions) implements Unary {
    @Override
    public Plan over(Plan other) {
      return new Filter(other, conditions);
    }

    @Override
    public List<RowTerm> terms() {
      return conditions;
    }
  }

  /** Exactly these columns. */
  record Project(Plan input, Map<Column, RowTerm> values) implements Unary {
    @Override
    public List<Column> columns() {
      return List.copyOf(values.keySet());
    }

    @Override
    public Plan over(Plan other) {
      return new Project(other, values);
    }
  }

  /** The input's columns and these. */
  record Extend(Plan input, Map<Column, RowTerm> values) implements Unary {
    @Override
    public List<Column> columns() {
      return FlatPlans.concat(input.columns(), values.keySet());
    }

    @Override
    public Plan over(Plan other) {
      return new Extend(other, values);
    }
  }

  /** The pairs of rows where all conditions are true. None of them can fail. */
  record Join(Plan left, Plan right, List<RowTerm> conditions) implements Binary {
    @Override
    public Plan with(List<Plan> inputs) {
      return new Join(inputs.get(0), inputs.get(1), conditions);
    }
  }

  /** A left outer join in which no left row has more than one match. */
  record Lookup(Plan left, Plan right, List<RowTerm> conditions) implements Binary {
    @Override
    public Plan with(List<Plan> inputs) {
      return new Lookup(inputs.get(0), inputs.get(1), conditions);
    }
  }

  /**
   * One row per distinct key, and so none for an empty input, even without keys.
   *
   * @param carried columns that are passed on, since they have one value for each key
   */
  record Aggregate(
      Plan input, List<Column> keys, List<Column> carried, Map<Column, Reduction> reductions)
      implements Unary {
    @Override
    public List<Column> columns() {
      return FlatPlans.concat(FlatPlans.concat(keys, carried), reductions.keySet());
    }

    @Override
    public Plan over(Plan other) {
      return new Aggregate(other, keys, carried, reductions);
    }

    @Override
    public List<RowTerm> terms() {
      List<RowTerm> terms = new ArrayList<>(FlatPlans.concat(keys, carried));
      reductions.values().forEach(reduction -> terms.addAll(reduction.arguments()));
      return terms;
    }
  }

  /** The rows of all inputs, each of which has these columns. Without inputs, no rows. */
  record Union(List<Plan> inputs, List<Column> columns) implements Plan {
    @Override
    public Plan with(List<Plan> others) {
      return new Union(others, columns);
    }
  }

  /** A row for each element of an array. */
  record Unnest(Plan input, RowTerm array, Column position, Column element) implements Unary {
    @Override
    public List<Column> columns() {
      return FlatPlans.concat(input.columns(), List.of(position, element));
    }

    @Override
    public Plan over(Plan other) {
      return new Unnest(other, array, position, element);
    }

    @Override
    public List<RowTerm> terms() {
      return List.of(array);
    }
  }

  /** A row for each index from 0 to {@code count - 1}. */
  record Range(Plan input, RowTerm count, Column index) implements Unary {
    @Override
    public List<Column> columns() {
      return FlatPlans.concat(input.columns(), List.of(index));
    }

    @Override
    public Plan over(Plan other) {
      return new Range(other, count, index);
    }

    @Override
    public List<RowTerm> terms() {
      return List.of(count);
    }
  }

  /** Numbers the rows of each partition from 0, and keeps the first {@code limit}. */
  record Rank(
      Plan input, List<Column> partition, List<SortKey> order, Column position, OptionalLong limit)
      implements Unary {
    @Override
    public List<Column> columns() {
      return FlatPlans.concat(input.columns(), List.of(position));
    }

    @Override
    public Plan over(Plan other) {
      return new Rank(other, partition, order, position, limit);
    }

    @Override
    public List<RowTerm> terms() {
      return FlatPlans.concat(partition, order.stream().map(SortKey::term).toList());
    }
  }

  /** The rows in order. Only a projection stands above it. */
  record Sort(Plan input, List<SortKey> order) implements Unary {
    @Override
    public Plan over(Plan other) {
      return new Sort(other, order);
    }

    @Override
    public List<RowTerm> terms() {
      return order.stream().map(SortKey::term).toList();
    }
  }

  /** Ascending with nulls first, or descending with nulls last. */
  record SortKey(RowTerm term, boolean descending) {}

  /** The input, which may be broadcast. */
  record Small(Plan input) implements Unary {
    @Override
    public Plan over(Plan other) {
      return new Small(other);
    }
  }
}
