package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.function.Step;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ExternalCall;
import dev.nestedparquet.jointree.internal.plan.Lambda;
import dev.nestedparquet.jointree.internal.plan.Lookup;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.plan.TermVariable;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Terms as a list of steps, each one loop over the batch. Equal terms share a step.
 *
 * <p>A kernel computes every row, also in a branch that the row does not take. A term that can fail
 * gets a {@link Mask} of the rows that Spark would evaluate it for, and fails only for those.
 */
public final class Program {
  /** Supplies the terms that the program does not compute itself. */
  interface Inputs {
    /** The step that fills {@code out} with a term; null if the program is to compute it. */
    @Nullable Step bind(ScanTerm term, Vector out);
  }

  private record Scoped(ScanTerm term, Mask mask) {}

  private final Inputs inputs;
  private final int capacity;
  private final List<Step> steps = new ArrayList<>();
  private final Map<Scoped, Vector> compiled = new HashMap<>();
  private final Map<ExternalCall, ExternalResults> externals = new HashMap<>();
  private final List<Program> lambdas = new ArrayList<>();

  /** A program over the columns of a scan, whose batches have at most so many rows. */
  public Program(ColumnSource columns, int batchSize) {
    this(
        batchSize,
        (term, out) -> term instanceof ScanColumn column ? columns.bind(column, out) : null);
  }

  Program(int capacity, Inputs inputs) {
    this.inputs = inputs;
    this.capacity = capacity;
  }

  /** A program whose {@link TermVariable}s are the columns of a reader's current batch. */
  public static Program over(BatchReader reader) {
    return new Program(
        0,
        (term, out) ->
            term instanceof TermVariable input
                ? count -> out.share(reader.column(input.id()))
                : null);
  }

  /** The vector that will hold the term's values after each {@link #run}. */
  public Vector add(ScanTerm term) {
    return compile(term, Mask.ALL);
  }

  public void run(int count) {
    externals.values().forEach(ExternalResults::forgetBatch);
    for (Step step : steps) {
      step.run(count);
    }
  }

  /**
   * About how many bytes functions on lists, and those without a kernel, built in the last batch.
   */
  public long externalBytes() {
    return externals.values().stream().mapToLong(ExternalResults::batchBytes).sum()
        + steps.stream().mapToLong(Step::builtBytes).sum()
        + lambdas.stream().mapToLong(Program::externalBytes).sum();
  }

  private Vector compile(ScanTerm term, Mask wanted) {
    Mask mask = term.canFail() ? wanted : Mask.ALL;
    for (Mask wider = mask; wider != null; wider = wider.outer()) {
      Vector known = compiled.get(new Scoped(term, wider));
      if (known != null) {
        return known;
      }
    }
    Vector out = new Vector(term.fieldType(), capacity);
    Step input =
        term instanceof Constant constant ? repeating(constant, out) : inputs.bind(term, out);
    steps.add(input == null ? compute(term, mask, out) : input);
    compiled.put(new Scoped(term, mask), out);
    return out;
  }

  /** Kernels may look at a constant before the first batch. */
  private static Step repeating(Constant constant, Vector out) {
    out.share(constant.repeat(1));
    return count -> {
      if (count > out.capacity()) {
        out.share(constant.repeat(Math.max(count, 2 * out.capacity())));
      }
    };
  }

  private Step compute(ScanTerm term, Mask mask, Vector out) {
    if (term instanceof ExternalCall call) {
      List<Vector> arguments =
          call.arguments().stream().map(argument -> compile(argument, mask)).toList();
      return externals.computeIfAbsent(call, ExternalResults::new).bind(arguments, mask, out);
    }
    if (term instanceof Lookup lookup) {
      return lookup
          .table()
          .bind(lookup.arguments().stream().map(key -> compile(key, mask)).toList(), out);
    }
    Call call = (Call) term;
    List<ScanTerm> terms = call.arguments();
    CompiledLambda body = null;
    if (!terms.isEmpty() && terms.get(terms.size() - 1) instanceof Lambda lambda) {
      body = new CompiledLambda(lambda, this);
      lambdas.add(body.program());
      terms = terms.subList(0, terms.size() - 1);
    }
    List<Vector> arguments =
        call.operator() == Operator.IN
            ? valueAndConstants(terms, mask)
            : arguments(call, terms, mask);
    return EntryResults.bind(new BoundCall(call, arguments, body, mask, out));
  }

  private List<Vector> arguments(Call call, List<ScanTerm> terms, Mask mask) {
    return switch (call.operator().order()) {
      case EAGER -> terms.stream().map(term -> compile(term, mask)).toList();
      case STRICT -> inTurn(terms, Mask.Guard.NOT_NULL, mask);
      case LAST_FIRST ->
          reversed(
              inTurn(
                  reversed(terms),
                  call.mode() == AnsiMode.ON ? Mask.Guard.NOT_NULL : Mask.Guard.NOT_ZERO,
                  mask));
      case UNTIL_FALSE -> inTurn(terms, Mask.Guard.NOT_FALSE, mask);
      case UNTIL_TRUE -> inTurn(terms, Mask.Guard.NOT_TRUE, mask);
      case UNTIL_NOT_NULL -> inTurn(terms, Mask.Guard.NULL, mask);
      case BRANCHES -> {
        Vector condition = compile(terms.get(0), mask);
        yield List.of(
            condition,
            compile(terms.get(1), new Mask(mask, condition, Mask.Guard.TRUE)),
            compile(terms.get(2), new Mask(mask, condition, Mask.Guard.NOT_TRUE)));
      }
    };
  }

  /** The constants may be thousands, so they are not repeated for every row. */
  private List<Vector> valueAndConstants(List<ScanTerm> terms, Mask mask) {
    return Stream.concat(
            Stream.of(compile(terms.get(0), mask)),
            terms.stream().skip(1).map(term -> ((Constant) term).repeat(1)))
        .toList();
  }

  /** Compiles terms of which each only counts in the rows where those before it pass a guard. */
  private List<Vector> inTurn(List<ScanTerm> terms, Mask.Guard guard, Mask mask) {
    List<Vector> vectors = new ArrayList<>();
    Mask remaining = mask;
    for (ScanTerm term : terms) {
      Vector vector = compile(term, remaining);
      vectors.add(vector);
      if (guard != Mask.Guard.NOT_NULL || term.nullable()) {
        remaining = new Mask(remaining, vector, guard);
      }
    }
    return vectors;
  }

  private static <T> List<T> reversed(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.reverse(copy);
    return copy;
  }
}
