package dev.nestedparquet.bridge.internal.catalyst;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;

/** A Catalyst plan, and the attribute that holds each column of the flat plan that it computes. */
public record Translated(LogicalPlan plan, Map<Column, Attribute> columns) {
  /** Pairs the columns with the plan's attributes, in order. */
  public static Translated of(LogicalPlan plan, List<Column> columns) {
    Map<Column, Attribute> attributes = new LinkedHashMap<>();
    Iterator<Attribute> output = Scala.list(plan.output()).iterator();
    columns.forEach(column -> attributes.put(column, output.next()));
    return new Translated(plan, attributes);
  }

  /** A table's columns, under new attributes since one plan may read it twice. */
  public static Translated of(Plan.Table table, Dataset<Row> rows) {
    LogicalPlan plan = rows.queryExecution().analyzed();
    List<NamedExpression> columns = new ArrayList<>();
    table
        .indexes()
        .forEach((column, i) -> columns.add(Catalyst.alias(plan.output().apply(i), column.name())));
    return of(new Project(Scala.seq(columns), plan), table.columns());
  }

  Attribute attribute(Column column) {
    return Objects.requireNonNull(columns.get(column), column.name());
  }

  /** These columns and some more, bound to the output of an operator above this plan. */
  Translated in(LogicalPlan above, Map<Column, Attribute> more) {
    Map<ExprId, Attribute> output = new HashMap<>();
    Scala.list(above.output()).forEach(attribute -> output.put(attribute.exprId(), attribute));
    Map<Column, Attribute> all = new LinkedHashMap<>(columns);
    all.putAll(more);
    all.replaceAll((column, attribute) -> output.get(attribute.exprId()));
    return new Translated(above, all);
  }
}
