package dev.nestedparquet.spark.internal.sql;

import dev.nestedparquet.jointree.internal.plan.Relations;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.Node;
import dev.nestedparquet.schema.internal.spelling.Suggestions;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.ReadOptions;
import dev.nestedparquet.spark.internal.table.LakeTable;
import dev.nestedparquet.spark.internal.table.NestedTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedArgumentExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.types.StringType;

/**
 * {@code nested('path', ..., option => value, ...)}. Unless an option chooses the relation, it
 * starts out with the fields of every node, so that any of them resolves; {@link FlattenNamedNodes}
 * then joins those that the statement names.
 */
public final class NestedFunction {
  private static final String NAME = "nested";

  private NestedFunction() {}

  public static void register(SparkSessionExtensions extensions) {
    TableFunctions.register(extensions, NAME, NestedFunction.class, NestedFunction::build);
    extensions.injectResolutionRule(session -> new RecordSelectLists());
    extensions.injectPostHocResolutionRule(session -> new FlattenNamedNodes());
  }

  private static LogicalPlan build(List<Expression> arguments) {
    List<String> paths = new ArrayList<>();
    Map<String, String> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (Expression argument : arguments) {
      if (argument instanceof NamedArgumentExpression named) {
        if (ReadOptions.NAMES.stream().noneMatch(named.key()::equalsIgnoreCase)) {
          throw new NestedParquetException(
              Suggestions.unknown("option", named.key(), ReadOptions.NAMES));
        }
        if (options.put(named.key(), constant(named.value())) != null) {
          throw new NestedParquetException("nested(...) got the option " + named.key() + " twice.");
        }
      } else if (argument.dataType() instanceof StringType) {
        paths.add(constant(argument));
      } else {
        throw new NestedParquetException(
            "A path of nested(...) must be a string, not " + argument.sql() + ".");
      }
    }
    ReadOptions parsed = new ReadOptions(options);
    paths.addAll(parsed.paths());
    FileSet files = LakeTable.open(SparkSession.active(), paths, options, Optional.empty());
    Node root = files.root();
    if (parsed.choosesRelation()) {
      return new NestedTable(files, parsed.relation(root)).plan();
    }
    return new NestedTable(
            files, Relations.flatten(root, root.subtree(), parsed.join(), parsed.keyPrefix()), true)
        .plan();
  }

  private static String constant(Expression argument) {
    Object value = argument.foldable() ? argument.eval(null) : null;
    if (value == null) {
      throw new NestedParquetException(
          "An argument of nested(...) must be a constant and not null: " + argument.sql() + ".");
    }
    return value.toString();
  }

  /** The table of a leaf whose nodes are yet to be chosen. */
  static Optional<NestedTable> provisionalTable(LogicalPlan plan) {
    return plan
                instanceof
                org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation relation
            && relation.table() instanceof NestedTable table
            && table.provisional()
        ? Optional.of(table)
        : Optional.empty();
  }
}
