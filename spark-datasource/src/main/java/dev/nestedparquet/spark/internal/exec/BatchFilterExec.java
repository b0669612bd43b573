package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.batch.FilteringReader;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.Scala;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.SparkPlan;
import scala.collection.immutable.Seq;

/**
 * Keeps the rows that meet all conditions. Each meets only the rows that passed those before it.
 */
public final class BatchFilterExec extends StreamingBatchExec {
  private static final long serialVersionUID = 1;

  private final Seq<Expression> conditions;

  public BatchFilterExec(Seq<Expression> conditions, SparkPlan child) {
    super(conditions, child);
    this.conditions = conditions;
  }

  @Override
  public Seq<Attribute> output() {
    return input().output().toList();
  }

  @Override
  public Partitioning outputPartitioning() {
    return input().outputPartitioning();
  }

  @Override
  List<FieldType> findColumnTypes() {
    terms(Scala.list(conditions));
    return columnTypes(input());
  }

  @Override
  Opener prepareTasks() {
    List<ScanTerm> terms = terms(withSubqueryResults(conditions));
    return input -> {
      BatchReader passing = input;
      for (ScanTerm condition : terms) {
        passing = new FilteringReader(passing, condition);
      }
      return passing;
    };
  }

  private List<ScanTerm> terms(List<Expression> expressions) {
    return expressions.stream().map(condition -> translate(List.of(condition)).get(0)).toList();
  }
}
