package dev.nestedparquet.bridge.internal.input;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.bridge.internal.catalyst.CatalystNodes;
import dev.nestedparquet.bridge.internal.catalyst.LanguageTypes;
import dev.nestedparquet.bridge.internal.catalyst.Translated;
import dev.nestedparquet.bridge.internal.local.Localities;
import dev.nestedparquet.bridge.internal.local.NodeKey;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.NodeOccurrence;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Read;
import dev.nestedparquet.nrc.internal.shred.InputLayout;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.exec.NestedScan;
import dev.nestedparquet.spark.internal.table.NestedTable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.types.StructType;

/**
 * Parquet files, taken as already shredded: each node is a dictionary, labelled by its parent's
 * key.
 */
public record ParquetInput(FileSet files, long broadcastBytes) implements Input {
  @Override
  public Type.Bag type() {
    return Type.bag(typeOf(new FieldType.Struct(files.root().fields())));
  }

  @Override
  public InputLayout layout() {
    return new InputLayout.Nodes(
        files.files().files().stream().mapToLong(file -> file.length()).sum() <= broadcastBytes,
        this::rows);
  }

  private OptionalDouble rows(Plan leaf) {
    Relation nodes = new Relation(occurrences((Plan.Scan) leaf), List.of());
    return new NestedScan(files, nodes, new StructType())
        .estimateStatistics().numRows().stream().asDoubleStream().findFirst();
  }

  private static List<Occurrence> occurrences(Plan.Scan scan) {
    return scan.occurrences().stream().map(ParquetInput::occurrence).toList();
  }

  /**
   * One scan of the join tree. The keys that rise in it are declared as such. Where a record is
   * heavy, the scan is cut inside records instead, and all rows count as one split's.
   */
  @Override
  public Translated read(Plan leaf, Localities localities) {
    Plan.Scan scan = (Plan.Scan) leaf;
    List<Read> reads = scan.reads().values().stream().distinct().toList();
    List<OutputField> fields = new ArrayList<>();
    boolean spread = files.hasHeavyRecords();
    for (Read read : reads) {
      if (!(spread && read.kind() == Read.Kind.SPLIT)) {
        fields.add(new OutputField.Scalar(nameOf(read, fields.size()), column(read)));
      }
    }
    Relation relation = new Relation(occurrences(scan), fields);
    LogicalPlan table = new NestedTable(files, relation).plan();
    LogicalPlan plan = spread ? withOneSplit(table, reads) : table;

    Map<Column, Attribute> columns = new LinkedHashMap<>();
    scan.reads()
        .forEach(
            (column, read) -> {
              Attribute attribute = plan.output().apply(reads.indexOf(read));
              columns.put(column, attribute);
              NodeOccurrence use = read.occurrence();
              if (read.kind() == Read.Kind.SPLIT && !spread) {
                localities.add(attribute, NodeKey.split(files));
              } else if (read.kind() == Read.Kind.KEY && scan.isOnTrunk(use)) {
                localities.add(attribute, new NodeKey(files, use.node(), use.lineage().size() - 1));
              }
            });
    return new Translated(plan, columns);
  }

  private static LogicalPlan withOneSplit(LogicalPlan table, List<Read> reads) {
    Iterator<Attribute> scanned = list(table.output()).iterator();
    List<NamedExpression> columns = new ArrayList<>();
    for (Read read : reads) {
      columns.add(
          read.kind() == Read.Kind.SPLIT
              ? Catalyst.alias(CatalystNodes.smallInteger(0), "split")
              : scanned.next());
    }
    return new Project(seq(columns), table);
  }

  /** A name that is unique, and needs no quotes in any of Spark's interfaces. */
  private static String nameOf(Read read, int index) {
    String name =
        read.kind() == Read.Kind.VALUE
            ? read.path().get(read.path().size() - 1).replaceAll("\\W", "_")
            : read.kind().name().toLowerCase(Locale.ROOT);
    return name + "_" + index;
  }

  private ScanColumn column(Read read) {
    var use = occurrence(read.occurrence());
    FieldPath path = new FieldPath(read.path());
    return switch (read.kind()) {
      case VALUE -> new ScanColumn.Value(use, path, scalarAt(read.path()));
      case STRUCT_PRESENT -> new ScanColumn.FieldPresent(use, path);
      case ELEMENT_PRESENT -> new ScanColumn.ElementPresent(use);
      case KEY -> new ScanColumn.Key(use);
      case POSITION -> new ScanColumn.Position(use);
      case SPLIT -> new ScanColumn.SplitId();
    };
  }

  private static Occurrence occurrence(NodeOccurrence use) {
    NodeOccurrence parent = use.parent();
    return parent == null
        ? Occurrence.ROOT
        : occurrence(parent).child(new FieldPath(use.node()), JoinKind.INNER, use.copy());
  }

  private ScalarType scalarAt(List<String> path) {
    FieldType type = new FieldType.Struct(files.root().fields());
    for (String name : path) {
      FieldType.Struct row =
          type instanceof FieldType.Repeated list ? list.row() : (FieldType.Struct) type;
      type =
          row.fields().stream()
              .filter(field -> field.name().equals(name))
              .findFirst()
              .orElseThrow()
              .type();
    }
    return (ScalarType) type;
  }

  private static Type typeOf(FieldType type) {
    if (type instanceof FieldType.Repeated list) {
      boolean values = list.shape() == FieldType.Shape.VALUES;
      return Type.list(typeOf(values ? list.row().fields().get(0).type() : list.row()));
    } else if (type instanceof FieldType.Struct struct) {
      List<Type.Field> fields = new ArrayList<>();
      for (Field field : struct.fields()) {
        fields.add(Type.field(field.name(), typeOf(field.type())));
      }
      return new Type.Tuple(fields);
    }
    return LanguageTypes.typeOf(dev.nestedparquet.spark.internal.SparkTypes.of((ScalarType) type));
  }
}
