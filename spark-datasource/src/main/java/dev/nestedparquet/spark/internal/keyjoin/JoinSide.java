package dev.nestedparquet.spark.internal.keyjoin;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.table.NestedTable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.jspecify.annotations.Nullable;

/** One of our relations, with the filters and projections between it and a join. */
record JoinSide(Pipeline pipeline, NestedTable table) {
  static boolean isNested(LogicalPlan leaf) {
    return leaf instanceof DataSourceV2Relation relation && relation.table() instanceof NestedTable;
  }

  static Optional<JoinSide> of(LogicalPlan top) {
    return Pipeline.endingIn(top)
        .filter(pipeline -> isNested(pipeline.leaf()))
        .map(
            pipeline ->
                new JoinSide(
                    pipeline, (NestedTable) ((DataSourceV2Relation) pipeline.leaf()).table()));
  }

  /** The leaf's attributes, each with its field. */
  Map<Attribute, OutputField> columns() {
    Map<String, OutputField> byName = new HashMap<>();
    table.relation().fields().forEach(field -> byName.put(field.name(), field));
    Map<Attribute, OutputField> columns = new LinkedHashMap<>();
    for (Attribute column : Scala.list(pipeline.leaf().output())) {
      columns.put(column, Objects.requireNonNull(byName.get(column.name()), column.name()));
    }
    return columns;
  }

  /** The field that an expression above this side gives unchanged; null if it computes one. */
  @Nullable OutputField field(Expression expression) {
    if (expression instanceof GetStructField access) {
      return field(access.child()) instanceof OutputField.Struct struct
          ? struct.fields().get(access.ordinal())
          : null;
    }
    if (!(expression instanceof Attribute attribute)) {
      return null;
    }
    for (Map.Entry<Attribute, OutputField> column : columns().entrySet()) {
      if (column.getKey().exprId().equals(attribute.exprId())) {
        return column.getValue();
      }
    }
    return aliases().stream()
        .filter(alias -> alias.exprId().equals(attribute.exprId()))
        .findFirst()
        .map(alias -> field(alias.child()))
        .orElse(null);
  }

  /** The occurrence whose key an expression is; null if it is no key. */
  @Nullable Occurrence keyed(Expression expression) {
    return field(expression) instanceof OutputField.Scalar scalar
            && scalar.value() instanceof ScanColumn.Key key
        ? key.occurrence()
        : null;
  }

  /** Whether the rows and values above it are those of the relation. */
  boolean onlyRenames() {
    return pipeline.operators().stream().noneMatch(Filter.class::isInstance)
        && aliases().stream().allMatch(alias -> field(alias.child()) != null);
  }

  /** Every occurrence that the relation joins, each after its parent. */
  List<Occurrence> occurrences() {
    Set<Occurrence> all = new LinkedHashSet<>(List.of(Occurrence.ROOT));
    table.relation().occurrences().forEach(joined -> all.addAll(joined.lineage()));
    return List.copyOf(all);
  }

  /** Whether some field reads a column of this kind. */
  boolean reads(Class<? extends ScanColumn> kind) {
    return OutputField.expressions(table.relation().fields()).stream()
        .anyMatch(value -> value.columns().stream().anyMatch(kind::isInstance));
  }

  /** Adds the projections to the steps, and hands the filters on in their turn. */
  void replay(Steps steps, Consumer<Expression> filters) {
    for (LogicalPlan operator : pipeline.operators()) {
      if (operator instanceof Filter filter) {
        filters.accept(filter.condition());
      } else {
        steps.define(aliases(operator));
      }
    }
  }

  private List<Alias> aliases() {
    return pipeline.operators().stream().flatMap(operator -> aliases(operator).stream()).toList();
  }

  private static List<Alias> aliases(LogicalPlan operator) {
    return Scala.list(operator.expressions()).stream()
        .filter(Alias.class::isInstance)
        .map(Alias.class::cast)
        .toList();
  }
}
