package dev.nestedparquet.bridge.internal.sql;

import dev.nestedparquet.bridge.internal.catalyst.Sessions;
import dev.nestedparquet.bridge.internal.input.BoundProgram;
import dev.nestedparquet.bridge.internal.input.Input;
import dev.nestedparquet.nrc.internal.shred.Route;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.spark.internal.sql.ExtensionPart;
import dev.nestedparquet.spark.internal.sql.TableFunctions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import scala.Option;

/** {@code nrc('program', Name => 'path', ...)}. Analysis checks the program, and reads no rows. */
public final class NrcFunction implements ExtensionPart {
  private static final String NAME = "nrc";

  @Override
  public void register(SparkSessionExtensions extensions) {
    TableFunctions.register(extensions, NAME, NrcFunction.class, NrcFunction::build);
    extensions.injectPlannerStrategy(session -> new ProgramStrategy());
  }

  private static LogicalPlan build(List<Expression> arguments) {
    NrcArguments call = NrcArguments.of(arguments);
    Sessions sessions = new Sessions(SparkSession.active());
    Map<String, Input> inputs = new LinkedHashMap<>();
    call.paths()
        .forEach((name, path) -> inputs.put(name, Input.open(sessions, path, Route.SHREDDED)));
    BoundProgram program =
        BoundProgram.check(
            sessions,
            ProgramText.of(call.program()),
            inputs,
            Route.SHREDDED,
            call.parameters(),
            List.of(),
            List.of());
    return DataSourceV2Relation.create(
        new ProgramTable(call, program), Option.empty(), Option.empty());
  }
}
