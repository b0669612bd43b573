package dev.nestedparquet.spark.internal.rewrite;

import static java.util.stream.Collectors.toSet;

import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.NestedTable;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.scan.ExpressionTranslator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.util.V2ExpressionBuilder;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.Option;
import scala.jdk.javaapi.OptionConverters;

/** The columns of a scan in the making, each with the attribute that stands for it in Catalyst. */
final class ScanFields {
  private record Column(OutputField field, AttributeReference attribute) {
    /** Not so for a string with a collation, say, which the scan only passes on. */
    boolean isComputable() {
      return DataType.equalsIgnoreNullability(
          attribute.dataType(), SparkTypes.of(List.of(field)).fields()[0].dataType());
    }
  }

  /** By their fields without a name, so that asking twice gives one column. */
  private final Map<OutputField, Column> columns = new LinkedHashMap<>();

  private final Set<String> names = new HashSet<>();

  /** A value that the scan computes, and that is never null. */
  AttributeReference required(ScanTerm value) {
    return add(scalar(value), SparkTypes.of(value.type()), false);
  }

  /** A value that the scan computes. */
  AttributeReference nullable(ScanTerm value) {
    return add(scalar(value), SparkTypes.of(value.type()), true);
  }

  AttributeReference position(Occurrence occurrence) {
    ScanTerm position = new ScanColumn.Position(occurrence);
    return occurrence.join() == JoinKind.INNER ? required(position) : nullable(position);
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
  ScanTerm condition(
      org.apache.spark.sql.catalyst.expressions.Expression condition, Occurrence elements) {
    Relation all =
        new Relation(
            List.of(),
            columns.values().stream().filter(Column::isComputable).map(Column::field).toList());
    Set<ExprId> known =
        columns.values().stream().map(column -> column.attribute().exprId()).collect(toSet());
    boolean closed = condition.references().forall(used -> known.contains(used.exprId()));
    ScanTerm translated =
        OptionConverters.toJava(
                new V2ExpressionBuilder(HideNonPredicates.in(condition), true).buildPredicate())
            .filter(predicate -> closed)
            .flatMap(new ExpressionTranslator(all)::translate)
            .orElseThrow(() -> new Declined("the scan does not compute " + condition.sql()));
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
    return new DataSourceV2Relation(
        new NestedTable(files, relation),
        Scala.seq(kept.stream().map(Column::attribute).toList()),
        Option.empty(),
        Option.empty(),
        CaseInsensitiveStringMap.empty(),
        Option.empty());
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
