package dev.nestedparquet.jointree;

import dev.nestedparquet.jointree.internal.arrow.ResultPlan;
import dev.nestedparquet.jointree.internal.arrow.ResultReader;
import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.Relations;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.jointree.internal.split.SplitSizes;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/**
 * A relation of some {@link NestedFiles}, and what to take from it. Each method returns a new
 * query. Whatever the order of the calls, filters come first, then grouping, then the limit. Names
 * and types are checked by {@link #read} and {@link #explain}, before any data is read.
 */
public final class Query {
  private final PinnedFiles files;
  private final Node root;
  private final Node top;
  private final BiFunction<JoinKind, String, Relation> relation;

  // These are set only on a fresh copy, before it is returned.
  private JoinKind join = JoinKind.INNER;
  private String keyPrefix = Relations.DEFAULT_KEY_PREFIX;
  private @Nullable List<FieldPath> selected;
  private List<Term> filters = List.of();
  private List<FieldPath> keys = List.of();
  private List<Aggregate> aggregates = List.of();
  private long limit = ScanPlan.NO_LIMIT;
  private int threads = Runtime.getRuntime().availableProcessors();

  /** The relation's columns are the fields of the node {@code top}. */
  Query(PinnedFiles files, Node root, Node top, BiFunction<JoinKind, String, Relation> relation) {
    this.files = files;
    this.root = root;
    this.top = top;
    this.relation = relation;
  }

  /** Keeps the rows whose list is null or empty, with a null struct. For a flattening only. */
  public Query outer() {
    return with(copy -> copy.join = JoinKind.OUTER);
  }

  /** Replaces the {@code _} that starts the names of keys and positions. */
  public Query keyPrefix(String prefix) {
    return with(copy -> copy.keyPrefix = prefix);
  }

  /**
   * Reads only these columns, or fields of struct columns. Each becomes a column named by its path.
   * The rows stay the same. A list or map that is not flattened comes whole, as an Arrow list or
   * map, if it is named here, and only then.
   */
  public Query select(String... columns) {
    return with(copy -> copy.selected = parse(columns));
  }

  /** Keeps the rows for which this, and every earlier condition, is true. */
  public Query where(Term condition) {
    return with(
        copy -> copy.filters = Stream.concat(filters.stream(), Stream.of(condition)).toList());
  }

  /** Gives one row for each combination of these columns' values, in no particular order. */
  public Query groupBy(String... columns) {
    return with(copy -> copy.keys = parse(columns));
  }

  /** Gives these aggregates, after the columns of {@link #groupBy} if there are any. */
  public Query aggregate(Aggregate... wanted) {
    return with(copy -> copy.aggregates = List.of(wanted));
  }

  /** Stops after this many rows. */
  public Query limit(long rows) {
    if (rows < 0) {
      throw new NestedParquetException("The limit must be 0 or more, not " + rows + ".");
    }
    return with(copy -> copy.limit = rows);
  }

  /** Reads with this many threads. The default is one for each processor. */
  public Query threads(int count) {
    if (count < 1) {
      throw new NestedParquetException("The threads must be 1 or more, not " + count + ".");
    }
    return with(copy -> copy.threads = count);
  }

  /** The join tree, with the filters where they are tested. */
  public String explain() {
    return plan().scan().joinTree().toString();
  }

  /**
   * Starts the query. Rows that are not grouped come in file order. Close the reader to stop the
   * threads and free the memory.
   *
   * @throws NestedParquetException for a bad name or type; the reader throws it for a bad file
   */
  public ArrowReader read(BufferAllocator allocator) {
    SplitSizes sizes =
        new SplitSizes(threads, SplitSizes.DEFAULT_MIN_BYTES, SplitSizes.DEFAULT_MAX_BYTES);
    return new ResultReader(allocator, files, plan(), sizes, ScanSettings.DEFAULT);
  }

  private ResultPlan plan() {
    Relation own = relation.apply(join, keyPrefix);
    Relation source = top.level() == 0 ? own : Relations.withAncestors(own, root);
    List<ScanTerm> conditions =
        filters.stream().map(filter -> filter.bindCondition(source)).toList();
    if (!keys.isEmpty() || !aggregates.isEmpty()) {
      if (selected != null) {
        throw new NestedParquetException("A query that groups or aggregates cannot also select.");
      }
      List<OutputField> keyFields =
          keys.stream().map(path -> column(source, Map.of(), path)).toList();
      List<ResultPlan.Measure> measures =
          aggregates.stream().map(wanted -> wanted.bind(source)).toList();
      return ResultPlan.grouping(source, conditions, keyFields, measures, limit);
    }
    Map<FieldPath, ScanColumn.ListValue> lists = Relations.lists(own, top);
    // A key column goes before a list of the same name, and that before an ancestor's column.
    lists.keySet().removeIf(path -> own.find(path.names()) != null);
    List<OutputField> fields =
        selected == null
            ? own.fields()
            : selected.stream().map(path -> column(source, lists, path)).toList();
    return ResultPlan.rows(source, conditions, fields, limit);
  }

  private static OutputField column(
      Relation source, Map<FieldPath, ScanColumn.ListValue> lists, FieldPath path) {
    String name = String.join(".", path.names());
    ScanColumn.ListValue list = lists.get(path);
    if (list != null) {
      return new OutputField.Scalar(name, list);
    }
    OutputField field = source.require(path, lists.keySet());
    return field instanceof OutputField.Struct struct
        ? new OutputField.Struct(name, struct.present(), struct.fields())
        : new OutputField.Scalar(name, field.scalar());
  }

  private static List<FieldPath> parse(String... columns) {
    return Arrays.stream(columns).flatMap(text -> FieldPath.parseAll(text).stream()).toList();
  }

  private Query with(Consumer<Query> change) {
    Query copy = new Query(files, root, top, relation);
    copy.join = join;
    copy.keyPrefix = keyPrefix;
    copy.selected = selected;
    copy.filters = filters;
    copy.keys = keys;
    copy.aggregates = aggregates;
    copy.limit = limit;
    copy.threads = threads;
    change.accept(copy);
    return copy;
  }
}
