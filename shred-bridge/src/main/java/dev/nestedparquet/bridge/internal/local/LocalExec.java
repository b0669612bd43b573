package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.spark.internal.exec.CaseExec;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.PartitionEvaluator;
import org.apache.spark.PartitionEvaluatorFactory;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.execution.SparkPlan;
import scala.collection.Iterator;
import scala.collection.immutable.Seq;
import scala.reflect.ClassTag;

/** An operator that makes each partition from the same partition of each of its inputs. */
public abstract class LocalExec extends CaseExec {
  private static final long serialVersionUID = 1;

  LocalExec(Object... arguments) {
    super(arguments);
  }

  /** Computes one partition from one or two. */
  abstract Cursor<InternalRow> open(List<Run> inputs);

  /** The rising key of an input's rows. */
  abstract Expression runKey(int input);

  @Override
  public RDD<InternalRow> doExecute() {
    List<SparkPlan> inputs = list(children());
    ClassTag<InternalRow> rows = ClassTag.apply(InternalRow.class);
    RDD<InternalRow> first = inputs.get(0).execute();
    return inputs.size() == 1
        ? first.mapPartitionsWithEvaluator(new Evaluator(this), rows)
        : first.zipPartitionsWithEvaluator(inputs.get(1).execute(), new Evaluator(this), rows);
  }

  static UnsafeProjection projection(List<? extends Expression> values, List<Attribute> input) {
    return UnsafeProjection.create(seq(values), seq(input));
  }

  static Seq<Attribute> attributes(Seq<NamedExpression> named) {
    return seq(list(named).stream().map(NamedExpression::toAttribute).toList());
  }

  private record Evaluator(LocalExec exec)
      implements PartitionEvaluatorFactory<InternalRow, InternalRow>,
          PartitionEvaluator<InternalRow, InternalRow> {
    @Override
    public PartitionEvaluator<InternalRow, InternalRow> createEvaluator() {
      return this;
    }

    /** Spark calls this under Scala 2.13, and the next under 2.12. */
    @SuppressWarnings("MissingOverride")
    public Iterator<InternalRow> eval(int partition, Seq<Iterator<InternalRow>> inputs) {
      return eval(partition, (scala.collection.Seq<Iterator<InternalRow>>) inputs);
    }

    @SuppressWarnings({"EffectivelyPrivate", "UnusedVariable"})
    public Iterator<InternalRow> eval(
        int partition, scala.collection.Seq<Iterator<InternalRow>> inputs) {
      List<Run> runs = new ArrayList<>();
      for (SparkPlan child : list(exec.children())) {
        int index = runs.size();
        runs.add(new Run(inputs.apply(index), indexOf(exec.runKey(index), child.output())));
      }
      return exec.open(runs).iterator();
    }
  }
}
