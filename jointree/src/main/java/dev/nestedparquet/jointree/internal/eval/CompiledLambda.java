package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.function.LambdaBody;
import dev.nestedparquet.jointree.internal.function.Step;
import dev.nestedparquet.jointree.internal.plan.Lambda;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.plan.Variable;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A lambda's body as a program of its own, whose rows are elements. A part of the body that reads
 * no parameter and cannot fail is computed by the program around it, once for each of its rows.
 */
final class CompiledLambda implements LambdaBody {
  private final Lambda lambda;
  private final Program outer;
  private final Program program;
  private final Vector result;
  private final boolean canFail;
  private List<Vector> parameters = List.of();
  private int[] rows = {};

  CompiledLambda(Lambda lambda, Program outer) {
    this.lambda = lambda;
    this.outer = outer;
    canFail = lambda.canFail();
    program = new Program(0, this::bind);
    result = program.add(lambda.body());
  }

  Program program() {
    return program;
  }

  @Override
  public int arity() {
    return lambda.parameters().size();
  }

  @Override
  public boolean canFail() {
    return canFail;
  }

  @Override
  public Vector evaluate(List<Vector> values, int[] outerRows, int count) {
    parameters = values;
    rows = outerRows;
    program.run(count);
    return result;
  }

  private @Nullable Step bind(ScanTerm term, Vector out) {
    int index = term instanceof Variable variable ? lambda.parameters().indexOf(variable) : -1;
    if (index >= 0) {
      return count -> out.share(parameters.get(index));
    }
    if (term.canFail() || term.reads(lambda.parameters())) {
      return null;
    }
    Vector captured = outer.add(term);
    return count -> out.gather(captured, rows, count);
  }
}
