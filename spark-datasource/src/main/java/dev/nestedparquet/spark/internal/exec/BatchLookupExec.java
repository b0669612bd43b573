package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.batch.ProjectingReader;
import dev.nestedparquet.jointree.internal.function.LookupTable;
import dev.nestedparquet.jointree.internal.plan.Lookup;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.SparkPlan;
import scala.collection.immutable.Seq;

/** Adds a column with what each row's keys find in a table; see {@link Lookup}. */
public final class BatchLookupExec extends StreamingBatchExec {
  private static final long serialVersionUID = 1;

  private final LookupTable table;
  private final Seq<Expression> keys;
  private final Attribute found;

  public BatchLookupExec(
      LookupTable table, Seq<Expression> keys, Attribute found, SparkPlan child) {
    super(table, keys, found, child);
    this.table = table;
    this.keys = keys;
    this.found = found;
  }

  @Override
  public Seq<Attribute> output() {
    return Scala.seq(
        Stream.concat(Scala.list(input().output()).stream(), Stream.of(found)).toList());
  }

  @Override
  public Partitioning outputPartitioning() {
    return input().outputPartitioning();
  }

  @Override
  List<FieldType> findColumnTypes() {
    return terms(Scala.list(keys)).stream().map(ScanTerm::fieldType).toList();
  }

  @Override
  Opener prepareTasks() {
    List<ScanTerm> terms = terms(withSubqueryResults(keys));
    return input -> new ProjectingReader(input, terms);
  }

  private List<ScanTerm> terms(List<Expression> boundKeys) {
    List<ScanTerm> terms = new ArrayList<>(translate(List.copyOf(Scala.list(input().output()))));
    terms.add(
        new Lookup(table, translate(boundKeys), SparkTypes.stored(found.dataType()).orElseThrow()));
    return terms;
  }
}
