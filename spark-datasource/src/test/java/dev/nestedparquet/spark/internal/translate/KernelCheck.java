package dev.nestedparquet.spark.internal.translate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.internal.eval.Program;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.function.Ordering;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ExternalCall;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.plan.TermVariable;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.SparkErrors;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.vector.ValueWriter;
import dev.nestedparquet.spark.internal.vector.VectorView;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.vectorized.ColumnarBatchRow;

/** Holds the kernels for one expression against Catalyst's evaluation of it. */
final class KernelCheck implements BatchReader {
  private static final int ROWS = 100;

  /** Each costs an exception and a batch of its own. */
  private static final int FAILURES_PER_BATCH = 3;

  private record Failure(Class<?> type, String condition) {
    static Failure of(Exception error) {
      return new Failure(
          error.getClass(),
          error instanceof SparkThrowable known ? SparkErrors.condition(known) : null);
    }
  }

  private final Expression expression;
  private final List<Attribute> inputs;
  private final Map<ExprId, ScanTerm> variables = new HashMap<>();
  private final Expression bound;
  private final ScanTerm term;
  private final List<Vector> columns = new ArrayList<>();
  private final Program program = Program.over(this);
  private final Vector result;

  KernelCheck(Expression expression, List<Attribute> inputs) {
    this.expression = expression;
    this.inputs = inputs;
    Map<ExprId, Expression> references = new HashMap<>();
    for (Attribute input : inputs) {
      FieldType type = SparkTypes.stored(input.dataType()).orElseThrow();
      variables.put(input.exprId(), new TermVariable(columns.size(), type, true));
      references.put(input.exprId(), new BoundReference(columns.size(), input.dataType(), true));
      columns.add(new Vector(type, 0));
    }
    bound = Catalyst.substitute(expression, references);
    term = TermTranslator.translate(expression, variables);
    result = program.add(term);
  }

  /**
   * The term in a branch, which the rows take that have a 1 in the column after the inputs. Only a
   * term that can fail is told which rows those are, so each input is made such a term.
   */
  private ScanTerm inBranch() {
    ScanTerm taken = new TermVariable(inputs.size(), ScalarType.INT, false);
    ScanTerm sum = Call.known(Operator.ADD, taken, taken);
    ScanTerm always = Call.known(Operator.GREATER_OR_EQUAL, sum, taken);
    Map<ExprId, ScanTerm> fallible = new HashMap<>(variables);
    fallible.replaceAll((id, variable) -> onlyIf(always, variable));
    return onlyIf(
        Call.known(Operator.EQUAL, taken, Constant.of(ScalarType.INT, 1)),
        TermTranslator.translate(expression, fallible));
  }

  private static ScanTerm onlyIf(ScanTerm condition, ScanTerm value) {
    return Call.known(
        Operator.IF, condition, value, Constant.ofNull((ScalarType) value.fieldType()));
  }

  ScanTerm term() {
    return term;
  }

  boolean usesOnlyKernels() {
    return usesOnlyKernels(term);
  }

  private static boolean usesOnlyKernels(ScanTerm part) {
    return !(part instanceof ExternalCall)
        && part.arguments().stream().allMatch(KernelCheck::usesOnlyKernels);
  }

  /** Compares values and errors, for plain batches, with dictionaries, and in a branch. */
  void run(Random random) {
    assertThat(term.fieldType()).isEqualTo(SparkTypes.stored(expression.dataType()).orElseThrow());
    Program branching = Program.over(this);
    Vector branch = branching.add(inBranch());
    for (EdgeValues.Size size : EdgeValues.Size.values()) {
      EdgeValues values = new EdgeValues(random, size);
      List<InternalRow> rows = new ArrayList<>();
      List<InternalRow> passing = new ArrayList<>();
      List<Object> expected = new ArrayList<>();
      while (rows.size() < ROWS) {
        InternalRow row = row(values);
        Object outcome = outcome(() -> bound.eval(row));
        rows.add(row);
        if (!(outcome instanceof Failure)) {
          passing.add(row);
          expected.add(outcome);
        } else if (rows.size() - passing.size() <= FAILURES_PER_BATCH) {
          assertThat(term.canFail()).as("%s can fail", term).isTrue();
          load(List.of(row));
          assertThat(outcome(() -> evaluate(1).get(0))).as(() -> describe(row)).isEqualTo(outcome);
        }
      }
      load(passing);
      compare(passing, expected);
      loadWithDictionaries(rows, passing);
      compare(passing, expected);
      compare(passing, expected);
      compareInBranch(branching, branch, rows, passing, expected);
    }
  }

  /**
   * Each row comes three times, as a parent's does. The first does not take the branch, and neither
   * does a row that would fail in it.
   */
  private void compareInBranch(
      Program branching,
      Vector branch,
      List<InternalRow> rows,
      List<InternalRow> passing,
      List<Object> expected) {
    int count = 3 * rows.size();
    int[] runs = IntStream.range(0, count).map(i -> i / 3).toArray();
    for (int i = 0; i < inputs.size(); i++) {
      Vector column = new Vector(columns.get(i).fieldType(), count);
      column.gather(vector(rows, i, rows.size()), runs, count);
      columns.set(i, column);
    }
    IdentityHashMap<InternalRow, Object> outcomes = new IdentityHashMap<>();
    passing.forEach(row -> outcomes.put(row, expected.get(outcomes.size())));
    Vector taken = new Vector(ScalarType.INT, count);
    for (int i = 0; i < count; i++) {
      taken.values()[i] = i % 3 > 0 && outcomes.containsKey(rows.get(i / 3)) ? 1 : 0;
    }
    columns.add(taken);
    branching.run(count);
    columns.remove(taken);
    List<Object> actual = values(branch, count);
    for (int i = 0; i < count; i++) {
      InternalRow row = rows.get(i / 3);
      assertSame(row, actual.get(i), taken.values()[i] == 1 ? outcomes.get(row) : null);
    }
  }

  /** Whether inputs from dictionaries give a result that has one too, and keeps it. */
  boolean givesDictionary(Random random) {
    EdgeValues values = new EdgeValues(random, EdgeValues.Size.SMALL);
    List<InternalRow> entries = Stream.generate(() -> row(values)).limit(ROWS / 2).toList();
    loadWithDictionaries(entries, Stream.concat(entries.stream(), entries.stream()).toList());
    program.run(ROWS);
    Vector first = result.dictionary();
    program.run(ROWS);
    return first != null && first == result.dictionary();
  }

  private InternalRow row(EdgeValues values) {
    return new GenericInternalRow(
        inputs.stream().map(input -> values.next(input.dataType())).toArray());
  }

  private void compare(List<InternalRow> rows, List<Object> expected) {
    List<Object> actual = evaluate(rows.size());
    for (int i = 0; i < rows.size(); i++) {
      assertSame(rows.get(i), actual.get(i), expected.get(i));
    }
    assertThat(term.nullable() || !expected.contains(null)).as("%s is nullable", term).isTrue();
  }

  private void assertSame(InternalRow row, Object actual, Object expected) {
    if (!Objects.equals(comparable(actual), expected)) {
      assertThat(comparable(actual)).as(describe(row)).isEqualTo(expected);
    }
  }

  private String describe(InternalRow row) {
    return expression.sql()
        + " as "
        + term
        + " of "
        + row
        + " with the types "
        + inputs.stream().map(Attribute::dataType).toList();
  }

  private List<Object> evaluate(int count) {
    program.run(count);
    return values(result, count);
  }

  private List<Object> values(Vector vector, int count) {
    VectorView view = new VectorView(expression.dataType());
    view.show(vector);
    ColumnarBatchRow row = new ColumnarBatchRow(new VectorView[] {view});
    BoundReference only = new BoundReference(0, expression.dataType(), true);
    List<Object> values = new ArrayList<>();
    for (row.rowId = 0; row.rowId < count; row.rowId++) {
      values.add(only.eval(row));
      Vector entries = vector.dictionary();
      if (entries != null) {
        int id = vector.ids()[row.rowId];
        assertThat(entries.nulls()[entries.capacity() - 1]).isTrue();
        assertThat(
                entries.nulls()[id]
                    ? vector.nulls()[row.rowId]
                    : Ordering.compare(entries, id, vector, row.rowId) == 0)
            .isTrue();
      }
    }
    return values;
  }

  private static Object outcome(Supplier<Object> evaluation) {
    try {
      return comparable(evaluation.get());
    } catch (Exception error) {
      return Failure.of(error);
    }
  }

  private static Object comparable(Object value) {
    return value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value;
  }

  private void load(List<InternalRow> rows) {
    for (int i = 0; i < inputs.size(); i++) {
      columns.set(i, vector(rows, i, rows.size()));
    }
  }

  /**
   * The dictionaries also have the entries for which the expression fails, but no row uses them.
   */
  private void loadWithDictionaries(List<InternalRow> entries, List<InternalRow> rows) {
    for (int i = 0; i < inputs.size(); i++) {
      int input = i;
      Vector dictionary = vector(entries, input, entries.size() + 1);
      dictionary.setNull(entries.size());
      IdentityHashMap<InternalRow, Integer> places = new IdentityHashMap<>();
      entries.forEach(entry -> places.put(entry, places.size()));
      int[] ids =
          rows.stream()
              .mapToInt(row -> row.isNullAt(input) ? entries.size() : places.get(row))
              .toArray();
      Vector column = new Vector(dictionary.fieldType(), ids.length);
      column.gather(dictionary, ids, ids.length);
      column.useDictionary(dictionary);
      System.arraycopy(ids, 0, column.ids(), 0, ids.length);
      columns.set(input, column);
    }
  }

  private Vector vector(List<InternalRow> rows, int input, int capacity) {
    Vector vector = new Vector(columns.get(input).fieldType(), capacity);
    ValueWriter writer = new ValueWriter(inputs.get(input).dataType());
    for (int row = 0; row < rows.size(); row++) {
      writer.write(rows.get(row), input, vector, row);
    }
    return vector;
  }

  @Override
  public Vector column(int index) {
    return columns.get(index);
  }

  /** The check runs the program itself, on the batch that it has loaded. */
  @Override
  public int next() {
    return 0;
  }

  @Override
  public void close() {}
}
