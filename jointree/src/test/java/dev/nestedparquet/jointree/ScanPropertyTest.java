package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.JoinTree;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.Relations;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.jointree.internal.split.SplitSizes;
import dev.nestedparquet.jointree.testing.FileWriter;
import dev.nestedparquet.jointree.testing.RandomFiles;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.Node;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.Fields;
import dev.nestedparquet.schema.internal.ListTypes;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds every node, and random join trees with and without filters, against the records that were
 * written. Batch size and bytes, split size, skipping and the storage vary too, and must change
 * neither rows nor keys.
 */
class ScanPropertyTest {
  private static final int TREES = 12;

  /** Each expected row has a copy of its lists, which is too much for a large product. */
  private static final int MAX_ROWS_WITH_LISTS = 1500;

  private static final List<Operator> COMPARISONS =
      Stream.of(Operator.values()).filter(Operator::isComparison).toList();

  private final Map<FieldPath, List<Object>> keys = new HashMap<>();
  private Random random;
  private PinnedFiles files;
  private PinnedFiles remoteFiles;
  private Node root;
  private NestedLoops loops;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 40));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void scansGiveTheRowsOfNestedLoops(int seed, @TempDir Path folder) throws IOException {
    random = new Random(seed);
    RandomFiles written =
        RandomFiles.write(
            random,
            folder,
            seed % 2 == 0 ? FileWriter.Pages.AT_RECORDS : FileWriter.Pages.ANYWHERE);
    files = LocalListing.pin(List.of(folder));
    remoteFiles = new RemoteStorage().serve(files);
    root = NestedFiles.open(folder).root();
    loops = new NestedLoops(root, written.records());

    for (Node node : root.subtree()) {
      learnKeys(node);
      Relation relation = Relations.node(node, "_");
      check(relation.occurrences(), List.of(), OutputField.expressions(relation.fields()));
    }
    for (int i = 0; i < TREES; i++) {
      List<Occurrence> occurrences =
          Stream.generate(this::occurrence).limit(1 + random.nextInt(3)).toList();
      List<ScanColumn> columns = columns(occurrences);
      List<Map<Occurrence, NestedLoops.Item>> rows = loops.join(occurrences);
      List<ScanTerm> filters =
          Stream.generate(() -> filter(columns, rows, 2)).limit(random.nextInt(3)).toList();
      List<ScanTerm> outputs =
          Stream.<ScanTerm>generate(() -> any(columns)).limit(random.nextInt(6)).toList();
      check(occurrences, filters, outputs);
      if (rows.size() <= MAX_ROWS_WITH_LISTS) {
        List<ScanTerm> withLists = new ArrayList<>(outputs);
        withLists.addAll(lists(occurrences));
        check(occurrences, filters, withLists);
      }
    }
    List<ScanTerm> whole = new ArrayList<>();
    for (Node node : root.children()) {
      whole.add(new ScanColumn.ListValue(Occurrence.ROOT, node.path(), typeOf(node)));
    }
    check(List.of(Occurrence.ROOT), List.of(), whole);
  }

  /** Some lists of the joined rows and of their ancestors, each with some of its fields. */
  private List<ScanTerm> lists(List<Occurrence> occurrences) {
    List<ScanTerm> lists = new ArrayList<>();
    for (Occurrence owner :
        occurrences.stream().flatMap(o -> o.lineage().stream()).distinct().toList()) {
      List<Node> children = root.find(owner.node()).children();
      if (!children.isEmpty()) {
        Node list = any(children);
        FieldType type = pruned(typeOf(list), any(List.of(0.0, 0.2, 0.6)));
        lists.add(new ScanColumn.ListValue(owner, list.path(), (FieldType.Repeated) type));
      }
    }
    return lists;
  }

  private FieldType.Repeated typeOf(Node list) {
    FieldType type = new FieldType.Struct(root.fields());
    for (String name : list.path().names()) {
      type = Fields.find(type, name, true).type();
    }
    return (FieldType.Repeated) type;
  }

  /** The type with a share of its fields void, and with some fields that no file has. */
  private FieldType pruned(FieldType type, double share) {
    if (type instanceof ScalarType) {
      return type;
    }
    List<Field> fields = new ArrayList<>();
    for (Field field : Fields.of(type)) {
      boolean wanted = random.nextDouble() >= share;
      fields.add(new Field(field.name(), wanted ? pruned(field.type(), share) : ListTypes.VOID));
    }
    FieldType.Shape shape =
        type instanceof FieldType.Repeated list ? list.shape() : FieldType.Shape.STRUCTS;
    if (shape == FieldType.Shape.STRUCTS && random.nextInt(4) == 0) {
      fields.add(new Field("added", any(List.of(ScalarType.STRING, type))));
    }
    FieldType.Struct struct = new FieldType.Struct(fields);
    return type instanceof FieldType.Struct ? struct : new FieldType.Repeated(shape, struct);
  }

  private void learnKeys(Node node) {
    Occurrence occurrence = Occurrence.of(node, JoinKind.INNER);
    ScanPlan plan =
        new ScanPlan(
            List.of(occurrence),
            List.of(),
            List.of(new ScanColumn.Key(occurrence)),
            null,
            ScanPlan.NO_LIMIT);
    List<Long> found =
        Scans.run(files, plan, Scans.ONE_SPLIT, ScanSettings.DEFAULT).rows().stream()
            .map(row -> (Long) row.get(0))
            .toList();
    assertThat(found)
        .as("keys of %s", node)
        .hasSize(loops.rowsOf(node))
        .isSorted()
        .doesNotHaveDuplicates();
    keys.put(node.path(), List.copyOf(found));
  }

  private void check(List<Occurrence> occurrences, List<ScanTerm> filters, List<ScanTerm> outputs) {
    List<List<Object>> expected =
        loops.join(occurrences).stream()
            .filter(
                row ->
                    filters.stream()
                        .allMatch(
                            filter -> Boolean.TRUE.equals(NestedLoops.evaluate(filter, row, keys))))
            .map(
                row ->
                    outputs.stream()
                        .map(output -> NestedLoops.evaluate(output, row, keys))
                        .toList())
            .toList();
    boolean wholeRecords = random.nextInt(4) == 0;
    List<ScanTerm> read = new ArrayList<>(outputs);
    if (wholeRecords) {
      read.addAll(List.of(new ScanColumn.Key(Occurrence.ROOT), new ScanColumn.SplitId()));
    }
    ScanPlan plan = new ScanPlan(occurrences, filters, read, null, ScanPlan.NO_LIMIT);
    ScanSettings settings =
        new ScanSettings(
            any(List.of(1, 2, 3, 7, 16, 4096)),
            random.nextInt(5) > 0,
            any(List.of(1, 40, 400, 1 << 20, 1 << 20)),
            any(List.of(32, 500, 1 << 20)));
    SplitSizes sizes = new SplitSizes(any(List.of(1, 1, 1, 200, 200, 800)), 1, Long.MAX_VALUE);
    boolean remote = random.nextBoolean();
    List<List<Object>> rows = Scans.run(remote ? remoteFiles : files, plan, sizes, settings).rows();
    List<List<Object>> actual = rows.stream().map(row -> row.subList(0, outputs.size())).toList();

    String what =
        plan.joinTree()
            + " giving "
            + read
            + " with "
            + settings
            + " "
            + sizes
            + (remote ? ", remote" : "");
    if (plan.joinTree() instanceof JoinTree.Chain) {
      assertThat(actual).as(what).isEqualTo(expected);
    } else {
      assertThat(Scans.sorted(actual)).as(what).isEqualTo(Scans.sorted(expected));
    }
    if (wholeRecords) {
      List<List<Object>> recordAndSplit =
          rows.stream().map(row -> row.subList(outputs.size(), read.size())).distinct().toList();
      assertThat(recordAndSplit.stream().map(pair -> (Long) pair.get(0)).toList())
          .as(what)
          .isSorted()
          .doesNotHaveDuplicates();
    }
  }

  /** Each step down is inner or outer by itself, and may be a second use of its list. */
  private Occurrence occurrence() {
    Occurrence occurrence = Occurrence.ROOT;
    for (Occurrence step : Occurrence.of(any(root.subtree()), JoinKind.INNER).lineage()) {
      if (step.level() > 0) {
        occurrence =
            occurrence.child(
                step.node(),
                random.nextInt(3) == 0 ? JoinKind.OUTER : JoinKind.INNER,
                random.nextInt(8) / 7);
      }
    }
    return occurrence;
  }

  private List<ScanColumn> columns(List<Occurrence> occurrences) {
    List<ScanColumn> columns = new ArrayList<>();
    for (Occurrence occurrence :
        occurrences.stream().flatMap(o -> o.lineage().stream()).distinct().toList()) {
      addFields(occurrence, occurrence.node(), root.find(occurrence.node()).fields(), columns);
      columns.add(new ScanColumn.Key(occurrence));
      List<Node> lists = root.find(occurrence.node()).children();
      if (!lists.isEmpty() && random.nextInt(5) == 0) {
        columns.add(count(occurrence.child(any(lists).path(), JoinKind.INNER, 2)));
      }
      if (occurrence.level() > 0) {
        columns.add(
            any(
                List.of(
                    new ScanColumn.Position(occurrence),
                    new ScanColumn.RowExists(occurrence),
                    new ScanColumn.ElementPresent(occurrence))));
      }
    }
    return columns;
  }

  private ScanColumn count(Occurrence elements) {
    List<Occurrence> chain = List.of(elements);
    return new ScanColumn.Count(
        elements,
        random.nextBoolean() ? Constant.TRUE : filter(columns(chain), loops.join(chain), 1));
  }

  private static void addFields(
      Occurrence occurrence, FieldPath prefix, List<Field> fields, List<ScanColumn> columns) {
    for (Field field : fields) {
      FieldPath path = prefix.child(field.name());
      if (field.type() instanceof ScalarType type) {
        columns.addAll(Collections.nCopies(3, new ScanColumn.Value(occurrence, path, type)));
      } else {
        columns.add(new ScanColumn.FieldPresent(occurrence, path));
      }
      if (field.type() instanceof FieldType.Struct struct) {
        addFields(occurrence, path, struct.fields(), columns);
      }
    }
  }

  private ScanTerm filter(
      List<ScanColumn> columns, List<Map<Occurrence, NestedLoops.Item>> rows, int depth) {
    ScanColumn column = any(columns);
    return switch (random.nextInt(depth == 0 ? 8 : 11)) {
      case 0 -> Call.test(Operator.IS_NULL, column);
      case 1 ->
          Call.test(
              any(COMPARISONS),
              column,
              any(columns.stream().filter(other -> other.type().equals(column.type())).toList()));
      case 2 -> Call.test(Operator.IN, column, constant(column, rows), constant(column, rows));
      case 3 ->
          Call.test(
              column.type().equals(ScalarType.STRING) ? Operator.STARTS_WITH : Operator.EQUAL,
              column,
              constant(column, rows));
      case 4 -> Call.test(any(COMPARISONS), constant(column, rows), column);
      case 8 -> Call.not(filter(columns, rows, depth - 1));
      case 9, 10 ->
          Call.test(
              any(List.of(Operator.AND, Operator.OR)),
              filter(columns, rows, depth - 1),
              filter(columns, rows, depth - 1));
      default -> Call.test(any(COMPARISONS), column, constant(column, rows));
    };
  }

  /** A value that the column has, so that filters keep some rows and drop others. */
  private Constant constant(ScanColumn column, List<Map<Occurrence, NestedLoops.Item>> rows) {
    List<Object> values =
        rows.stream()
            .map(row -> NestedLoops.evaluate(column, row, keys))
            .filter(Objects::nonNull)
            .toList();
    Object value = values.isEmpty() ? null : any(values);
    if (value instanceof BigDecimal decimal) {
      return Constant.ofDecimal(column.type(), decimal);
    }
    return value != null
        ? Coercions.literal(value)
        : Vector.holdsBytes(column.type()) ? Coercions.literal("a") : Constant.of(column.type(), 0);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
