package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A join, or a lookup, by hashing. Without keys, every row meets every other. */
final class TaskJoin implements TaskOperator {
  private static final long serialVersionUID = 1;

  /** One input, and its side of each equality. */
  record Operand(TaskOperator rows, Formula keys) implements Serializable {}

  /** The numbers of the rows that make each pair. */
  private static final class Pairs {
    final int[] left;
    final int[] right;

    Pairs(int[] left, int[] right) {
      this.left = left;
      this.right = right;
    }

    Pairs swapped() {
      return new Pairs(right, left);
    }
  }

  private final Operand left;
  private final Operand right;
  private final int[] strictKeys;
  private final List<Formula> conditions;
  private final JoinKind kind;

  /**
   * Joins on the keys, and then tests the conditions.
   *
   * @param strictKeys the indexes of the keys in which a null equals nothing
   * @param kind outer for a lookup, in which no left row has more than one match
   */
  TaskJoin(Operand left, Operand right, int[] strictKeys, List<Formula> conditions, JoinKind kind) {
    this.left = left;
    this.right = right;
    this.strictKeys = strictKeys;
    this.conditions = conditions;
    this.kind = kind;
  }

  @Override
  public HeldRows run(Workspace space) {
    LoopMemory memory = space.memory();
    HeldRows leftRows = left.rows.run(space);
    HeldRows rightRows = right.rows.run(space);
    HeldRows leftKeys = left.keys.apply(leftRows, memory);
    HeldRows rightKeys = right.keys.apply(rightRows, memory);
    JoinSides.Choice indexed = space.sidesOf(this).choose(leftKeys, rightKeys);
    Pairs pairs =
        indexed.left()
            ? match(rightKeys, indexed.index(), memory).swapped()
            : match(leftKeys, indexed.index(), memory);
    if (!conditions.isEmpty()) {
      int[] passed = Formula.select(both(leftRows, rightRows, pairs, memory), conditions, memory);
      pairs = new Pairs(at(pairs.left, passed), at(pairs.right, passed));
    }
    if (kind == JoinKind.INNER) {
      return both(leftRows, rightRows, pairs, memory);
    }
    int[] partners = memory.rowNumbers(leftRows.size());
    Arrays.fill(partners, -1);
    for (int i = 0; i < pairs.left.length; i++) {
      partners[pairs.left[i]] = pairs.right[i];
    }
    return leftRows.beside(rightRows.take(partners, partners.length, memory));
  }

  /** Counts the pairs before it makes them, since they may be far too many. */
  private Pairs match(HeldRows keys, KeyedRows index, LoopMemory memory) {
    int[] groups = index.find(keys, memory);
    int none = index.groups();
    for (int strict : strictKeys) {
      Vector key = keys.column(strict);
      for (int row = 0; key.mayHaveNulls() && row < groups.length; row++) {
        groups[row] = key.nulls()[row] ? none : groups[row];
      }
    }
    long count = 0;
    for (int group : groups) {
      count += group < none ? index.start(group + 1) - index.start(group) : 0;
    }
    int[] probing = memory.rowNumbers(count);
    int[] found = memory.rowNumbers(count);
    int[] indexed = index.rows();
    int pair = 0;
    for (int row = 0; row < groups.length; row++) {
      if (groups[row] < none) {
        for (int i = index.start(groups[row]), end = index.start(groups[row] + 1); i < end; i++) {
          probing[pair] = row;
          found[pair++] = indexed[i];
        }
      }
    }
    return new Pairs(probing, found);
  }

  private static int[] at(int[] values, int[] indexes) {
    return Arrays.stream(indexes).map(i -> values[i]).toArray();
  }

  private static HeldRows both(HeldRows left, HeldRows right, Pairs pairs, LoopMemory memory) {
    int count = pairs.left.length;
    return left.take(pairs.left, count, memory).beside(right.take(pairs.right, count, memory));
  }
}
