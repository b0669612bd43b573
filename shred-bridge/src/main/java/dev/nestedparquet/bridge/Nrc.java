package dev.nestedparquet.bridge;

import dev.nestedparquet.bridge.internal.catalyst.Sessions;
import dev.nestedparquet.bridge.internal.input.BoundProgram;
import dev.nestedparquet.bridge.internal.input.Input;
import dev.nestedparquet.bridge.internal.input.InputPaths;
import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.ProgramException;
import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.shred.Route;
import dev.nestedparquet.nrc.internal.shred.Shredding;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.JarCheck;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * What programs can name, and how they run. Immutable: each setting gives a new instance.
 *
 * <pre>{@code
 * Result result = Nrc.on(spark).input("Users", "users.parquet").run("count(Users)");
 * result.toDF().show();
 * }</pre>
 */
public final class Nrc {
  private final SparkSession spark;
  private final Map<String, BiFunction<Sessions, Route, Input>> inputs = new LinkedHashMap<>();
  private final Map<String, InputPaths> inputPaths = new LinkedHashMap<>();
  private final Map<String, Object> parameters = new LinkedHashMap<>();
  private final Map<String, ScalarFunction> functions = new LinkedHashMap<>();
  private final Map<String, AggregateFunction> aggregates = new LinkedHashMap<>();
  private Route route = Route.SHREDDED;
  private long maxSteps = BoundProgram.DEFAULT_MAX_STEPS;

  private Nrc(SparkSession spark) {
    this.spark = spark;
  }

  /** Starts on a session, which needs no extension and is never changed. */
  public static Nrc on(SparkSession spark) {
    JarCheck.require();
    return new Nrc(Classic.session(spark));
  }

  /**
   * Names a Parquet file, folder or glob; a folder that {@link Result#writeShredded} wrote; or an
   * Iceberg or Delta table, by its folder or its name. A path that exists as it is spelled is
   * neither a glob nor a name.
   */
  public Nrc input(String name, String path) {
    Objects.requireNonNull(path, "path");
    return withInput(
        name, InputPaths.of(path), (sessions, route) -> Input.open(sessions, path, route));
  }

  /** Names the rows of a data frame, which must be the same each time that it is computed. */
  public Nrc input(String name, Dataset<Row> rows) {
    if (rows.isStreaming()) {
      throw new IllegalArgumentException("Input " + name + " is a stream; programs read batches");
    }
    return withInput(name, InputPaths.of(rows), (sessions, route) -> Input.of(rows));
  }

  /** Names an earlier result, which stays as shredded as it is. */
  public Nrc input(String name, Result result) {
    Objects.requireNonNull(result, "result");
    return withInput(name, result.inputPaths(), (sessions, route) -> result.asInput());
  }

  /** Names a value: a scalar, or a collection of scalars. {@link Type} lists their Java classes. */
  public Nrc parameter(String name, Object value) {
    return with(next -> next.parameters.put(name, value));
  }

  /** Lets programs call a Java function. */
  public Nrc function(ScalarFunction function) {
    return with(next -> next.functions.put(function.name(), function));
  }

  /** Lets programs apply a Java aggregate to bags. */
  public Nrc aggregate(AggregateFunction aggregate) {
    return with(next -> next.aggregates.put(aggregate.name(), aggregate));
  }

  /** Picks the strategy; {@link Strategy#SHREDDED} is the default. */
  public Nrc strategy(Strategy strategy) {
    return with(next -> next.route = Route.valueOf(strategy.name()));
  }

  /** Sets the steps after which a loop without {@code limit} fails; the default is 10,000. */
  public Nrc maxSteps(long steps) {
    if (steps < 1) {
      throw new IllegalArgumentException("maxSteps must be at least 1, but is " + steps);
    }
    return with(next -> next.maxSteps = steps);
  }

  /**
   * Checks a program against the inputs' schemas, and gives its result's type. Reads no rows.
   *
   * @throws ProgramException if the program has a syntax or type error
   */
  public Type.Bag check(String program) {
    return prepare(ProgramText.of(program)).type();
  }

  /** As {@link #check(String)}, with a file name for error messages. */
  public Type.Bag check(String fileName, String program) {
    return prepare(new ProgramText(fileName, program)).type();
  }

  /**
   * Checks a program and pins its inputs' files. Rows are read when the result is asked for them.
   *
   * @throws ProgramException if the program has a syntax or type error
   */
  public Result run(String program) {
    return prepare(ProgramText.of(program));
  }

  /** As {@link #run(String)}, with a file name for error messages. */
  public Result run(String fileName, String program) {
    return prepare(new ProgramText(fileName, program));
  }

  private Result prepare(ProgramText source) {
    Sessions sessions = new Sessions(spark);
    Map<String, Input> opened = new LinkedHashMap<>();
    inputs.forEach((name, opener) -> opened.put(name, opener.apply(sessions, route)));
    BoundProgram program =
        BoundProgram.check(
            sessions,
            source,
            opened,
            route,
            parameters,
            List.copyOf(functions.values()),
            List.copyOf(aggregates.values()));
    return new Result(
        sessions,
        program,
        InputPaths.union(inputPaths.values()),
        Shredding.whole(program.type()),
        maxSteps);
  }

  private Nrc withInput(String name, InputPaths paths, BiFunction<Sessions, Route, Input> opener) {
    return with(
        next -> {
          next.inputs.put(name, opener);
          next.inputPaths.put(name, paths);
        });
  }

  private Nrc with(Consumer<Nrc> change) {
    Nrc next = new Nrc(spark);
    next.inputs.putAll(inputs);
    next.inputPaths.putAll(inputPaths);
    next.parameters.putAll(parameters);
    next.functions.putAll(functions);
    next.aggregates.putAll(aggregates);
    next.route = route;
    next.maxSteps = maxSteps;
    change.accept(next);
    return next;
  }
}
