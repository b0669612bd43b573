package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.function.LambdaBody;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.function.Step;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.Lambda;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.plan.TermVariable;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A lambda's body as a program of its own, whose rows are elements. A part of the body that reads
 * no parameter and cannot fail is computed by the program around it, once for each of its rows.
 */
final class CompiledLambda implements LambdaBody {
  /** Those that give a list or a string without building one. */
  private static final Set<Operator> BORROWING =
      Set.of(
          Operator.STRUCT,
          Operator.FIELD,
          Operator.FIELDS,
          Operator.GET,
          Operator.ELEMENT_AT,
          Operator.SLICE,
          Operator.MAP_VALUE);

  private final Lambda lambda;
  private final Program outer;
  private final List<Vector> captured = new ArrayList<>();
  private final Program program;
  private final Vector result;
  private final boolean canFail;
  private final boolean mayGrow;
  private boolean mayCopy;
  private List<Parameter> parameters = List.of();
  private int[] rows = {};

  CompiledLambda(Lambda lambda, Program outer) {
    this.lambda = lambda;
    this.outer = outer;
    canFail = lambda.canFail();
    mayGrow = lambda.mayGrow();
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
  public boolean mayGrow() {
    return mayGrow;
  }

  @Override
  public boolean mayCopy() {
    return mayCopy;
  }

  @Override
  public long builtBytes() {
    return program.externalBytes();
  }

  @Override
  public List<Vector> captured() {
    return captured;
  }

  @Override
  public Vector evaluate(List<Parameter> values, int[] outerRows, int count) {
    parameters = values;
    rows = outerRows;
    program.run(count);
    return result;
  }

  @Override
  public @Nullable LambdaBody addend() {
    if (arity() == 2
        && lambda.body() instanceof Call call
        && call.operator() == Operator.ADD
        && (call.type().isIntegral() || call.type().isFloatingPoint())) {
      TermVariable sum = lambda.parameters().get(0);
      int side = call.arguments().indexOf(sum);
      ScanTerm addend = side < 0 ? sum : call.argument(1 - side);
      if (!addend.canFail() && !addend.reads(List.of(sum))) {
        return new CompiledLambda(new Lambda(lambda.parameters().subList(1, 2), addend), outer);
      }
    }
    return null;
  }

  private @Nullable Step bind(ScanTerm term, Vector out) {
    List<Integer> path = new ArrayList<>();
    ScanTerm root = term;
    while (root instanceof Call call && call.operator() == Operator.FIELD) {
      path.add(0, (int) ((Constant) call.argument(1)).bits());
      root = call.argument(0);
    }
    int index = root instanceof TermVariable variable ? lambda.parameters().indexOf(variable) : -1;
    if (index >= 0) {
      return readParameter(index, path.stream().mapToInt(Integer::intValue).toArray(), out);
    }
    if (term.canFail() || term.reads(lambda.parameters())) {
      mayCopy |=
          out.variesInSize() && !(term instanceof Call call && BORROWING.contains(call.operator()));
      return null;
    }
    Vector source = outer.add(term);
    captured.add(source);
    return count -> out.gather(source, rows, count);
  }

  /** Reads a parameter, or the field within it that a path of indexes leads to. */
  private Step readParameter(int index, int[] path, Vector out) {
    Vector gathered = new Vector(out.fieldType(), 0);
    return count -> {
      Vector source = parameters.get(index).source();
      for (int field : path) {
        source = source.field(field);
      }
      int[] places = parameters.get(index).places();
      if (places != null) {
        gathered.gather(source, places, count);
      }
      out.share(places == null ? source : gathered);
    };
  }
}
