package dev.nestedparquet.spark.internal.keyjoin;

import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.exec.NestedScan;
import dev.nestedparquet.spark.internal.rewrite.Declined;
import dev.nestedparquet.spark.internal.table.NestedTable;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.DataType;

/** The columns of a scan in the making, each with the attribute that stands for it in Catalyst. */
final class ScanFields {
  private record Column(OutputField field, AttributeReference attribute) {}

  /** By their fields without a name, so that asking twice gives one column. */
  private final Map<OutputField, Column> columns = new LinkedHashMap<>();

  private final Set<String> names = new HashSet<>();

  /** A value that the scan computes, and that is never null. */
  AttributeReference required(ScanTerm value) {
    return add(scalar(value), SparkTypes.of(value.type()), false);
  }

  /** The column for a field, whose name is only a suggestion. */
  AttributeReference add(OutputField field, DataType type, boolean nullable) {
    return columns
        .computeIfAbsent(
            rename(field, ""),
            key -> {
              String name = unusedName(field.name());
              return new Column(rename(field, name), Catalyst.attribute(name, type, nullable));
            })
        .attribute();
  }

  /**
   * A condition on these columns, as the scan evaluates it for the elements of a list.
   *
   * @throws Declined if it cannot
   */
  ScanTerm condition(Expression condition, Occurrence elements) {
    Map<ExprId, ScanTerm> terms = new HashMap<>();
    columns
        .values()
        .forEach(column -> terms.put(column.attribute().exprId(), NestedScan.term(column.field())));
    if (!TermTranslator.supports(condition)
        || condition.exists(PlanExpression.class::isInstance)
        || !condition.references().forall(used -> terms.containsKey(used.exprId()))) {
      throw new Declined("the scan does not compute " + condition.sql());
    }
    ScanTerm translated = TermTranslator.translate(condition, terms);
    if (translated.canFail()) {
      throw new Declined(condition.sql() + " can fail, and Spark may stop before that element");
    }
    if (!translated.columns().stream().allMatch(column -> column.occurrence().covers(elements))) {
      throw new Declined(condition.sql() + " reads the elements of two lists side by side");
    }
    return translated;
  }

  /** The scan, with those of the columns that are used. */
  DataSourceV2Relation scan(FileSet files, List<Occurrence> occurrences, Set<ExprId> used) {
    List<Column> kept =
        columns.values().stream()
            .filter(column -> used.contains(column.attribute().exprId()))
            .toList();
    Relation relation = new Relation(occurrences, kept.stream().map(Column::field).toList());
    return Plans.copyWith(
        new NestedTable(files, relation).plan(),
        Map.of("output", Scala.seq(kept.stream().map(Column::attribute).toList())));
  }

  private static OutputField scalar(ScanTerm value) {
    return new OutputField.Scalar(shortName(value), value);
  }

  /** A count's condition is in the plan's join tree already, and may be long. */
  private static String shortName(ScanTerm value) {
    if (value instanceof Call call) {
      return shortName(call.argument(0));
    }
    return value instanceof ScanColumn.Count count
        ? "count(" + count.elements() + ")"
        : value.toString();
  }

  private String unusedName(String wanted) {
    String name = wanted;
    for (int i = 2; !names.add(name.toLowerCase(Locale.ROOT)); i++) {
      name = wanted + "_" + i;
    }
    return name;
  }

  private static OutputField rename(OutputField field, String name) {
    return field instanceof OutputField.Struct struct
        ? new OutputField.Struct(name, struct.present(), struct.fields())
        : new OutputField.Scalar(name, field.scalar());
  }
}
