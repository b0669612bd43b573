package dev.nestedparquet.spark.internal.keyjoin;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.rewrite.Declined;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.InnerLike;
import org.apache.spark.sql.catalyst.plans.JoinType;
import org.apache.spark.sql.catalyst.plans.LeftAnti$;
import org.apache.spark.sql.catalyst.plans.LeftOuter$;
import org.apache.spark.sql.catalyst.plans.LeftSemi$;
import org.apache.spark.sql.catalyst.plans.RightOuter$;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.DataTypes;

/**
 * Makes one scan of the two sides of a {@link KeyJoin}. Rows with one key are one row, with the
 * same ancestors; so the sides share that lineage, and whatever else the right side joins hangs
 * from it as new uses of its nodes.
 */
final class NodeMerge {
  private final KeyJoin join;
  private final ScanFields fields = new ScanFields();
  private final Steps steps = new Steps();

  /** Where each of the right side's occurrences is in the merged scan. */
  private final Map<Occurrence, Occurrence> moved = new HashMap<>();

  /** Those of them that the left side lacks, each after its parent. */
  private final List<Occurrence> added = new ArrayList<>();

  private final List<Occurrence> joined;

  /**
   * Merges the sides.
   *
   * @throws Declined if no scan gives exactly the join's rows
   */
  NodeMerge(KeyJoin join) {
    this.join = join;
    requireMergeable();
    JoinType type = join.join().joinType();
    boolean outer = type instanceof LeftOuter$ || type instanceof RightOuter$;
    moveRightSide(outer);
    joined = new ArrayList<>(join.left().table().relation().occurrences());
    define(join.left(), field -> field);
    join.left().replay(steps, steps::filter);
    if (type instanceof InnerLike) {
      inner();
    } else if (outer) {
      outer();
    } else if (type instanceof LeftSemi$) {
      steps.filter(hasMatch());
    } else if (type instanceof LeftAnti$) {
      steps.filter(new If(hasMatch(), Catalyst.FALSE, Catalyst.TRUE));
    } else {
      throw new Declined("it is a " + type.sql() + " join");
    }
    steps.select(Scala.list(join.join().output()));
  }

  DataSourceV2Relation scan() {
    return fields.scan(join.left().table().files(), joined, steps.used());
  }

  Steps steps() {
    return steps;
  }

  private void requireMergeable() {
    if (!join.left().table().files().equals(join.right().table().files())) {
      throw new Declined("its sides differ in their files or options");
    }
    if (join.rightRow().lineage().stream().anyMatch(row -> row.join() == JoinKind.OUTER)
        || join.right().reads(ScanColumn.Count.class)) {
      throw new Declined("its right side is itself an outer join or a semi-join");
    }
    for (JoinSide side : List.of(join.left(), join.right())) {
      if (side.reads(ScanColumn.SplitId.class)) {
        throw new Declined("its sides are already joined split by split");
      }
      side.pipeline().requireMovable();
    }
  }

  private void moveRightSide(boolean outer) {
    List<Occurrence> shared = join.leftRow().lineage();
    join.rightRow().lineage().forEach(row -> moved.put(row, shared.get(row.level())));
    List<Occurrence> taken = new ArrayList<>(join.left().occurrences());
    for (var value : OutputField.expressions(join.left().table().relation().fields())) {
      for (ScanColumn column : value.columns()) {
        if (column instanceof ScanColumn.Count count) {
          taken.add(count.elements());
        }
      }
    }
    for (Occurrence row : join.right().occurrences()) {
      if (!moved.containsKey(row)) {
        Occurrence parent = move(Objects.requireNonNull(row.parent()));
        int copy = unusedCopy(taken, parent, row.node());
        Occurrence use = parent.child(row.node(), outer ? JoinKind.OUTER : row.join(), copy);
        moved.put(row, use);
        taken.add(use);
        added.add(use);
      }
    }
  }

  /** Two uses of a list under one row get different copy numbers. */
  private static int unusedCopy(List<Occurrence> taken, Occurrence parent, FieldPath node) {
    return taken.stream()
        .filter(use -> parent.equals(use.parent()) && use.node().equals(node))
        .mapToInt(use -> use.copy() + 1)
        .max()
        .orElse(0);
  }

  private void inner() {
    joined.addAll(added);
    steps.filter(hasKey());
    define(join.right(), this::move);
    join.right().replay(steps, steps::filter);
    join.others().forEach(steps::filter);
  }

  /** The scan keeps a row whose list is empty, but not one whose elements all fail a test. */
  private void outer() {
    if (!join.others().isEmpty() || !join.right().onlyRenames()) {
      throw new Declined("it is an outer join with a further condition or a computed column");
    }
    if (added.size() > 1 || (added.size() == 1 && !join.leftRow().equals(added.get(0).parent()))) {
      throw new Declined("it is an outer join that spans more than one level");
    }
    if (join.right().occurrences().stream().anyMatch(row -> row.join() == JoinKind.OUTER)) {
      throw new Declined("its right side is itself an outer join");
    }
    joined.addAll(added);
    Occurrence match = added.isEmpty() ? join.leftRow() : added.get(0);
    define(join.right(), field -> nullWithout(match, move(field)));
    join.right().replay(steps, steps::filter);
  }

  /** Whether the right side has a row for this one: counts within counts, down its nodes. */
  private Expression hasMatch() {
    for (int i = 0; i < added.size(); i++) {
      Occurrence use = added.get(i);
      if (use.join() == JoinKind.OUTER || (i > 0 && !added.get(i - 1).equals(use.parent()))) {
        throw new Declined("its right side is not one chain of inner joins");
      }
    }
    // The right side's columns go no further than into the condition.
    Steps right = new Steps();
    List<Expression> conditions = new ArrayList<>();
    right.define(aliases(join.right(), this::move));
    join.right().replay(right, conditions::add);
    conditions.addAll(join.others());
    Expression condition = steps.inline(right.inline(Catalyst.and(conditions)));
    if (added.isEmpty() && !condition.equals(Catalyst.TRUE)) {
      // Refuses what can fail, which here would be tested on rows that have no key.
      fields.condition(condition, join.leftRow());
    }
    for (int i = added.size() - 1; i >= 0; i--) {
      ScanColumn count =
          new ScanColumn.Count(added.get(i), fields.condition(condition, added.get(i)));
      condition = new GreaterThan(fields.required(count), new Literal(0L, DataTypes.LongType));
    }
    return Catalyst.and(List.of(hasKey(), condition));
  }

  private Expression hasKey() {
    return join.leftRow().join() == JoinKind.INNER
        ? Catalyst.TRUE
        : fields.required(new ScanColumn.RowExists(join.leftRow()));
  }

  private void define(JoinSide side, UnaryOperator<OutputField> change) {
    steps.define(aliases(side, change));
  }

  /** The side's attributes, as columns of the merged scan. */
  private List<Alias> aliases(JoinSide side, UnaryOperator<OutputField> change) {
    List<Alias> aliases = new ArrayList<>();
    side.columns()
        .forEach(
            (attribute, original) -> {
              OutputField field = change.apply(original);
              Attribute column = attribute.withNullability(field.nullable());
              aliases.add(
                  Catalyst.as(fields.add(field, column.dataType(), column.nullable()), column));
            });
    return aliases;
  }

  private static OutputField nullWithout(Occurrence match, OutputField field) {
    if (match.join() == JoinKind.INNER) {
      return field;
    }
    if (field instanceof OutputField.Struct struct) {
      if (!struct.present().occurrence().equals(match)) {
        throw new Declined("it is an outer join whose right side has structs of several levels");
      }
      return struct;
    }
    var value = field.scalar();
    if (value instanceof ScanColumn column && column.occurrence().equals(match)) {
      return field;
    }
    var arguments = List.of(new ScanColumn.RowExists(match), value, Constant.ofNull(value.type()));
    return new OutputField.Scalar(field.name(), Call.of(Operator.IF, arguments).orElseThrow());
  }

  private OutputField move(OutputField field) {
    return Renumbering.field(field, this::move);
  }

  private Occurrence move(Occurrence row) {
    return Objects.requireNonNull(moved.get(row));
  }
}
