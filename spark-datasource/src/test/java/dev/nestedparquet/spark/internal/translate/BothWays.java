package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.eval.Program;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.plan.TermVariable;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.vector.ValueWriter;
import dev.nestedparquet.spark.internal.vector.VectorView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BindReferences;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.codegen.GenerateUnsafeProjection;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatchRow;

/**
 * One optimized expression, evaluated as Spark's projection does, and as the scan does over lists
 * that have only the leaves that it demands. Results are text.
 */
final class BothWays implements BatchReader {
  final ScanTerm term;
  final Program program = Program.over(this);

  private final Expression bound;
  private final List<FieldType> types = new ArrayList<>();
  private final List<Attribute> attributes;
  private final List<Vector> columns = new ArrayList<>();
  private final Vector result;
  private UnsafeProjection spark;

  BothWays(Dataset<Row> table, String sql) {
    Project project =
        (Project) table.selectExpr(sql + " AS result").queryExecution().optimizedPlan();
    Expression expression = (Expression) project.projectList().head();
    attributes = Scala.list(project.child().output());
    Demands demands = new Demands();
    demands.add(expression, Demand.WHOLE);
    Map<ExprId, ScanTerm> inputs = new HashMap<>();
    for (Attribute attribute : attributes) {
      FieldType type = SparkTypes.stored(attribute.dataType()).orElseThrow();
      type = type instanceof FieldType.Repeated ? demands.on(attribute.exprId()).prune(type) : type;
      inputs.put(attribute.exprId(), new TermVariable(types.size(), type, true));
      types.add(type);
    }
    term = TermTranslator.translate(expression, inputs);
    result = program.add(term);
    bound = BindReferences.bindReference(expression, project.allAttributes(), false);
    spark = compile();
  }

  /** The type in which a column is read. */
  FieldType typeRead(String column) {
    return types.get(attributes.stream().map(Attribute::name).toList().indexOf(column));
  }

  String inSpark(InternalRow row) {
    boolean failed = true;
    try {
      String text = text(spark.apply(row), 0, bound.dataType());
      failed = false;
      return text;
    } finally {
      // A map that failed to be built leaves its first keys behind.
      spark = failed && bound.exists(Expression::stateful) ? compile() : spark;
    }
  }

  /** Evaluates a batch of the rows at these indexes, whose lists share the elements of all rows. */
  List<String> inScan(List<InternalRow> rows, int... picked) {
    columns.clear();
    for (int i = 0; i < types.size(); i++) {
      DataType type = attributes.get(i).dataType();
      ValueWriter writer = new ValueWriter(type);
      Vector whole = new Vector(SparkTypes.stored(type).orElseThrow(), rows.size());
      for (int row = 0; row < rows.size(); row++) {
        writer.write(rows.get(row), i, whole, row);
      }
      Vector pruned = new Vector(types.get(i), rows.size());
      pruned.copy(0, whole, rows.size());
      columns.add(new Vector(types.get(i), 0));
      columns.get(i).gather(pruned, picked, picked.length);
    }
    program.run(picked.length);
    VectorView view = new VectorView(bound.dataType());
    view.show(result);
    ColumnarBatchRow output = new ColumnarBatchRow(new VectorView[] {view});
    List<String> texts = new ArrayList<>();
    for (output.rowId = 0; output.rowId < picked.length; output.rowId++) {
      texts.add(text(output, 0, bound.dataType()));
    }
    return texts;
  }

  @Override
  public int next() {
    throw new UnsupportedOperationException("A program reads only the current batch");
  }

  @Override
  public Vector column(int index) {
    return columns.get(index);
  }

  @Override
  public void close() {}

  private UnsafeProjection compile() {
    return GenerateUnsafeProjection.generate(
        Scala.seq(List.of(bound.freshCopyIfContainsStatefulExpression())), false);
  }

  private static String text(SpecializedGetters values, int index, DataType type) {
    if (values.isNullAt(index)) {
      return "NULL";
    } else if (type instanceof ArrayType list) {
      return text(values.getArray(index), list.elementType());
    } else if (type instanceof MapType map) {
      MapData entries = values.getMap(index);
      return text(entries.keyArray(), map.keyType())
          + "->"
          + text(entries.valueArray(), map.valueType());
    } else if (type instanceof StructType struct) {
      InternalRow fields = values.getStruct(index, struct.size());
      return IntStream.range(0, struct.size())
          .mapToObj(i -> text(fields, i, struct.apply(i).dataType()))
          .collect(Collectors.joining(",", "{", "}"));
    }
    return "'" + values.get(index, type) + "'";
  }

  private static String text(ArrayData list, DataType element) {
    return IntStream.range(0, list.numElements())
        .mapToObj(i -> text(list, i, element))
        .collect(Collectors.joining(",", "[", "]"));
  }
}
