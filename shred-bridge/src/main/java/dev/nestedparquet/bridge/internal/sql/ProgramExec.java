package dev.nestedparquet.bridge.internal.sql;

import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.bridge.internal.catalyst.Sessions;
import dev.nestedparquet.bridge.internal.input.BoundProgram;
import dev.nestedparquet.bridge.internal.run.Evaluation;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.exec.CaseExec;
import java.io.Serializable;
import java.lang.ref.Cleaner;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;

/**
 * Runs a program when Spark executes this leaf, and not before. The program is planned in a private
 * session, as for {@code Nrc.run}, so it keeps its local operators and the language's rules. Only
 * its rows reach the statement.
 */
public final class ProgramExec extends CaseExec {
  private static final long serialVersionUID = 1;
  private static final Cleaner CLEANER = Cleaner.create();

  private final Seq<Attribute> output;
  private final Source source;

  public ProgramExec(Seq<Attribute> output, Source source) {
    super(output, source);
    this.output = output;
    this.source = source;
  }

  @Override
  public Seq<Attribute> output() {
    return output;
  }

  /** What {@code EXPLAIN FORMATTED} shows. */
  @Override
  public String verboseStringWithOperatorId() {
    return super.verboseStringWithOperatorId() + source.scan().table().program().nest() + "\n";
  }

  @Override
  public RDD<InternalRow> doExecute() {
    ProgramTable table = source.scan().table();
    BoundProgram program = table.program();
    Sessions sessions = new Sessions(session());
    Evaluation evaluation =
        new Evaluation(sessions, program.nest(), program.inputs(), table.call().maxSteps());
    try {
      LogicalPlan all = evaluation.outputs().values().iterator().next().queryExecution().analyzed();
      LogicalPlan wanted = select(all, table.structType(), source.scan().readSchema());
      RDD<InternalRow> rows =
          sessions
              .main()
              .withActive(
                  () -> Classic.dataFrame(sessions.main(), wanted).queryExecution().toRdd());
      // A data frame may run these rows again after its statement has ended, and a loop's cannot be
      // computed again. So they are kept for as long as anything can still read them.
      CLEANER.register(rows, evaluation::close);
      return rows;
    } catch (Exception failure) { // Spark throws checked exceptions without declaring them.
      evaluation.close();
      throw failure;
    }
  }

  private static LogicalPlan select(LogicalPlan rows, StructType all, StructType wanted) {
    List<NamedExpression> columns =
        Arrays.stream(wanted.fieldNames())
            .<NamedExpression>map(name -> rows.output().apply(all.fieldIndex(name)))
            .toList();
    return new Project(seq(columns), rows);
  }

  /** The scan, which stays on the driver when generated code takes the plan to an executor. */
  public static final class Source implements Serializable {
    private static final long serialVersionUID = 1;

    private final transient ProgramTable.@Nullable Columns scan;

    Source(ProgramTable.Columns scan) {
      this.scan = scan;
    }

    private ProgramTable.Columns scan() {
      return Objects.requireNonNull(scan);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other == this
          || (other instanceof Source source && scan != null && scan.equals(source.scan));
    }

    @Override
    public int hashCode() {
      return Objects.hashCode(scan);
    }

    @Override
    public String toString() {
      return scan == null ? "nrc" : scan.table().name();
    }
  }
}
