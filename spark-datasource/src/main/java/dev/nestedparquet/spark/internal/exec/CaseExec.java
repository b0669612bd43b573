package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.spark.internal.Scala;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.execution.SparkPlan;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;

/** A physical operator that Spark can read, compare and rewrite as it does a Scala case class. */
public abstract class CaseExec extends SparkPlan {
  private static final long serialVersionUID = 1;

  private final List<Object> arguments;

  /** Takes the arguments of the subclass's only public constructor, in order. */
  protected CaseExec(Object... arguments) {
    this.arguments = List.of(arguments);
  }

  @Override
  public Seq<SparkPlan> children() {
    return Scala.seq(
        arguments.stream().filter(SparkPlan.class::isInstance).map(SparkPlan.class::cast).toList());
  }

  /** Spark calls this under Scala 2.13, and the next under 2.12. */
  @SuppressWarnings("MissingOverride")
  public SparkPlan withNewChildrenInternal(
      scala.collection.immutable.IndexedSeq<SparkPlan> children) {
    return withNewChildrenInternal((scala.collection.IndexedSeq<SparkPlan>) children);
  }

  public SparkPlan withNewChildrenInternal(scala.collection.IndexedSeq<SparkPlan> children) {
    Iterator<SparkPlan> next = Scala.list(children).iterator();
    return makeCopy(
        arguments.stream().map(old -> old instanceof SparkPlan ? next.next() : old).toArray());
  }

  @Override
  public AttributeSet producedAttributes() {
    return outputSet();
  }

  @Override
  public int productArity() {
    return arguments.size();
  }

  @Override
  public Object productElement(int index) {
    return arguments.get(index);
  }

  @Override
  public boolean canEqual(Object other) {
    return getClass().isInstance(other);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CaseExec exec && canEqual(exec) && arguments.equals(exec.arguments);
  }

  @Override
  public int hashCode() {
    return arguments.hashCode();
  }

  protected static int indexOf(Expression attribute, scala.collection.Seq<Attribute> columns) {
    return Scala.list(columns).stream()
        .map(Attribute::exprId)
        .toList()
        .indexOf(((Attribute) attribute).exprId());
  }
}
