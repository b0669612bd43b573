package dev.nestedparquet.bridge;

import dev.nestedparquet.bridge.internal.catalyst.Sessions;
import dev.nestedparquet.bridge.internal.input.BoundProgram;
import dev.nestedparquet.bridge.internal.input.Input;
import dev.nestedparquet.bridge.internal.input.InputPaths;
import dev.nestedparquet.bridge.internal.input.NestedFolder;
import dev.nestedparquet.bridge.internal.input.Publisher;
import dev.nestedparquet.bridge.internal.input.RowIds;
import dev.nestedparquet.bridge.internal.input.ShreddedInput;
import dev.nestedparquet.bridge.internal.input.StoredFolder;
import dev.nestedparquet.bridge.internal.run.Evaluation;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.shred.Shredding;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.internal.spelling.Suggestions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.jspecify.annotations.Nullable;

/**
 * What a program gives. Its data frames are lazy, except that the program's loops and the
 * intermediate results that it shares are computed when a data frame is first asked for.
 */
public final class Result implements AutoCloseable {
  private final Sessions sessions;
  private final BoundProgram program;
  private final InputPaths inputPaths;
  private final Shredding shredding;
  private final long maxSteps;
  private final List<Evaluation> evaluations = new ArrayList<>();
  private @Nullable Dataset<Row> nested;
  private @Nullable Map<List<String>, Dataset<Row>> relations;

  Result(
      Sessions sessions,
      BoundProgram program,
      InputPaths inputPaths,
      Shredding shredding,
      long maxSteps) {
    this.sessions = sessions;
    this.program = program;
    this.inputPaths = inputPaths;
    this.shredding = shredding;
    this.maxSteps = maxSteps;
  }

  /** The result's type: a bag of tuples, one for each row. */
  public Type.Bag type() {
    return program.type();
  }

  /** The result as a table, with an array for each inner bag. */
  public synchronized Dataset<Row> toDF() {
    if (nested == null) {
      nested = evaluate(program.nest()).values().iterator().next();
    }
    return nested;
  }

  /**
   * The result as flat relations: the top bag under the empty string, and the dictionary of each
   * inner bag under its path, such as {@code orders.parts}. A field that is a bag holds a label,
   * and the bag's elements are the dictionary's rows with that {@code _label}.
   */
  public Map<String, Dataset<Row>> shredded() {
    Map<String, Dataset<Row>> named = new LinkedHashMap<>();
    relations().forEach((path, rows) -> named.put(new FieldPath(path).toString(), rows));
    return Collections.unmodifiableMap(named);
  }

  /**
   * The same result, partly shredded. In {@link #shredded}, in {@link #writeShredded} and as an
   * input, each of these inner bags is an array in its parent's relation, with all the bags below
   * it. The new result shares no rows with this one, and is closed by itself.
   *
   * @param paths as in {@link #shredded}, such as {@code orders.parts}
   * @throws dev.nestedparquet.schema.NestedParquetException if one is not the path of an inner bag
   */
  public Result keepNested(String... paths) {
    List<FieldPath> innerBags =
        Shredding.whole(type()).relations().keySet().stream().skip(1).map(FieldPath::new).toList();
    Set<List<String>> kept = new HashSet<>(shredding.nested());
    for (String text : paths) {
      FieldPath path = FieldPath.parse(text);
      if (!innerBags.contains(path)) {
        throw new NestedParquetException(
            Suggestions.unknown(
                "inner bag", text, innerBags.stream().map(FieldPath::toString).toList()));
      }
      kept.add(path.names());
    }
    return new Result(sessions, program, inputPaths, new Shredding(type(), kept), maxSteps);
  }

  /** The shredded program, what its inputs are bound to, and the flat plans. Runs nothing. */
  public String explain() {
    return program.explain(shredding);
  }

  /** Writes {@link #toDF} as a folder of nested Parquet, which must not exist yet. */
  public void writeNested(String path) {
    writeNested(path, SaveMode.ErrorIfExists);
  }

  /**
   * Writes {@link #toDF} as a folder of nested Parquet. After a write that fails, {@link Nrc#input}
   * opens the earlier result or the new one.
   *
   * @param mode {@code ErrorIfExists}, or {@code Overwrite}, which is refused where the folder
   *     holds an input or anything that is no part of a result
   */
  public void writeNested(String path, SaveMode mode) {
    publish(path, mode, to -> NestedFolder.write(sessions.hadoop(), to, toDF()));
  }

  /**
   * Stores {@link #shredded} in a folder that {@link Nrc#input} reads, which must not exist yet.
   */
  public void writeShredded(String path) {
    writeShredded(path, SaveMode.ErrorIfExists);
  }

  /**
   * Stores {@link #shredded} in a folder that {@link Nrc#input} reads. After a write that fails,
   * that opens the earlier result or the new one.
   *
   * @param mode as for {@link #writeNested(String, SaveMode)}
   */
  public void writeShredded(String path, SaveMode mode) {
    publish(path, mode, to -> StoredFolder.write(sessions.hadoop(), to, shredding, relations()));
  }

  /**
   * Frees the rows that were kept for the data frames handed out so far, which must not be used
   * afterwards. Without this, Spark frees them once the data frames are garbage.
   */
  @Override
  public synchronized void close() {
    evaluations.forEach(Evaluation::close);
    evaluations.clear();
    nested = null;
    relations = null;
  }

  /** This result for another program, which evaluates it only once it needs the rows. */
  Input asInput() {
    Map<List<String>, Type.Tuple> columns = new LinkedHashMap<>();
    program
        .shred(shredding)
        .outputs()
        .forEach(
            (path, plan) ->
                columns.put(
                    path,
                    new Type.Tuple(
                        plan.columns().stream()
                            .map(c -> Type.field(c.name(), c.type()))
                            .toList())));
    return new ShreddedInput(
        shredding,
        columns,
        localities -> {
          Map<List<String>, Dataset<Row>> tables = relations();
          localities.addAll(sessions.localities());
          return tables;
        },
        RowIds.BY_VALUE);
  }

  InputPaths inputPaths() {
    return inputPaths;
  }

  private void publish(String path, SaveMode mode, Publisher.Writer writer) {
    Publisher.publish(sessions.hadoop(), path, mode, inputPaths, writer);
    // Spark's cache knows files by their folder, and would go on giving the earlier rows.
    sessions.main().catalog().refreshByPath(path);
  }

  private synchronized Map<List<String>, Dataset<Row>> relations() {
    if (relations == null) {
      relations = evaluate(program.shred(shredding));
    }
    return relations;
  }

  private Map<List<String>, Dataset<Row>> evaluate(FlatProgram flat) {
    Evaluation evaluation = new Evaluation(sessions, flat, program.inputs(), maxSteps);
    evaluations.add(evaluation);
    return evaluation.outputs();
  }
}
