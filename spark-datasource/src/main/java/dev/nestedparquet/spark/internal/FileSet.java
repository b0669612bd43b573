package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.HeavyRecords;
import dev.nestedparquet.jointree.internal.split.PartitionFilter;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.jointree.internal.split.SplitPlanner;
import dev.nestedparquet.jointree.internal.split.SplitSizes;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.Node;
import dev.nestedparquet.schema.internal.FieldIds;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.execution.datasources.PartitionDirectory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * One listing of files, with the settings that it was opened under. All its scans share its keys,
 * and those that read the split id share its splits.
 */
public final class FileSet {
  private final Shared shared;
  private final PinnedFiles files;
  private final Presentation presentation;
  private @Nullable List<Split> ownSplits;
  private final Map<Integer, List<Split>> grownSplits = new HashMap<>();

  /** What narrowing a set leaves as it is. */
  private record Shared(
      String name,
      Map<String, String> options,
      List<DataFile> listing,
      Partitions partitions,
      Node root,
      SplitSizes sizes,
      Set<ReadOptions.Pushdown> pushdowns,
      ScanSettings settings,
      Tolerance tolerance,
      Supplier<List<Split>> allSplits,
      Supplier<Boolean> heavyRecords,
      Supplier<FileAccess> access) {}

  private FileSet(Shared shared, PinnedFiles files, Presentation presentation) {
    this.shared = shared;
    this.files = files;
    this.presentation = presentation;
  }

  /**
   * Lists files, folders and globs. Unless schemas are merged, the file whose path sorts first
   * gives the schema.
   */
  public static FileSet open(SparkSession spark, List<String> paths, Map<String, String> options) {
    return open(Classic.session(spark), paths, options, Optional.empty());
  }

  /** Likewise, in a schema that the user may have given. */
  public static FileSet open(
      SparkSession spark,
      List<String> paths,
      Map<String, String> options,
      Optional<StructType> given) {
    Configuration hadoop = spark.sessionState().newHadoopConfWithOptions(Scala.map(options));
    Partitions partitions = HadoopListing.list(spark, paths, options, given, hadoop);
    return create(
        spark, nameOf(paths), partitions, given, options, hadoop, UnaryOperator.identity());
  }

  /** No files, but all that it takes to read some in a known schema as Spark's reader does. */
  public static FileSet withoutFiles(
      SparkSession spark,
      StructType dataSchema,
      StructType partitionSchema,
      Map<String, String> options) {
    SparkSession session = Classic.session(spark);
    Map<String, String> ours = new HashMap<>(ReadOptions.withoutOurs(options));
    Settings settings = new Settings(session.sessionState().conf());
    ours.put(ReadOptions.BATCH_SIZE, Integer.toString(settings.batchRows()));
    return create(
        session,
        "no files",
        new Partitions(partitionSchema, List.of()),
        Optional.of(dataSchema),
        ours,
        session.sessionState().newHadoopConfWithOptions(Scala.map(options)),
        settings::asInSparksReader);
  }

  /** The files that a table format has listed, in the table's schema. */
  public static FileSet ofTable(
      SparkSession spark,
      String name,
      StructType schema,
      List<DataFile> files,
      Map<String, String> options,
      TableRules rules) {
    DeclaredSchema declared = DeclaredSchema.of(schema, "the table's schema");
    PinnedFiles pinned =
        new PinnedFiles(files, file -> rules.access().opener().open(file), rules.types())
            .readAs(declared.readSchema(rules.ids()));
    Partitions none = new Partitions(new StructType(), List.of());
    return assemble(spark, name, none, pinned, declared, options, rules::access);
  }

  /** No files, but all that it takes to read some of a table's. */
  public static FileSet withoutFiles(SparkSession spark, StructType schema, TableRules rules) {
    int batchRows = new Settings(spark.sessionState().conf()).batchRows();
    return ofTable(
        Classic.session(spark),
        "no files",
        schema,
        List.of(),
        Map.of(ReadOptions.BATCH_SIZE, Integer.toString(batchRows)),
        rules);
  }

  private static FileSet create(
      SparkSession spark,
      String name,
      Partitions partitions,
      Optional<StructType> given,
      Map<String, String> options,
      Configuration hadoop,
      UnaryOperator<FieldIds> matching) {
    Settings settings = new Settings(spark.sessionState().conf(), new ReadOptions(options));
    Tolerance tolerance = settings.tolerance();
    PinnedFiles listed =
        new PinnedFiles(partitions.files(), HadoopFile.opener(hadoop, tolerance), settings.types());
    DeclaredSchema schema =
        given
            .map(struct -> DeclaredSchema.of(struct, "the given schema"))
            .orElseGet(
                () ->
                    settings.mergesSchemas()
                        ? DeclaredSchema.merged(listed)
                        : DeclaredSchema.ofFirst(listed))
            .withPartitions(partitions.columns(), listed.types().caseSensitive());

    return assemble(
        spark,
        name,
        partitions,
        listed.readAs(schema.readSchema(matching.apply(settings.fieldIds(schema.ids())))),
        schema,
        options,
        once(() -> new HadoopAccess(HadoopBroadcasts.of(spark.sparkContext(), hadoop), tolerance)));
  }

  private static FileSet assemble(
      SparkSession spark,
      String name,
      Partitions partitions,
      PinnedFiles files,
      DeclaredSchema schema,
      Map<String, String> options,
      Supplier<FileAccess> access) {
    ReadOptions parsed = new ReadOptions(options);
    Settings settings = new Settings(spark.sessionState().conf(), parsed);
    SplitSizes sizes = settings.splitSizes(Classic.leafParallelism(spark));
    Set<ReadOptions.Pushdown> pushdowns = parsed.pushdowns();
    Shared shared =
        new Shared(
            name,
            ReadOptions.withoutRelation(options),
            files.files(),
            partitions,
            Node.root(schema.recordType()),
            sizes,
            pushdowns,
            new ScanSettings(parsed.batchSize(), pushdowns.contains(ReadOptions.Pushdown.SKIPPING)),
            settings.tolerance(),
            once(() -> SplitPlanner.plan(files, sizes)),
            once(() -> HeavyRecords.existIn(files, Node.root(schema.recordType()), sizes)),
            access);
    return new FileSet(shared, files, new Presentation(schema.declared()));
  }

  /** Those of the files that are in another listing. They keep their keys. */
  private FileSet narrow(List<PartitionDirectory> listing) {
    Set<String> wanted = new HashSet<>();
    listing.forEach(
        folder -> folder.files().foreach(file -> wanted.add(file.getPath().toString())));
    return retain(file -> wanted.contains(file.location()));
  }

  /** Those whose partition values pass a condition; all, if it reads other columns too. */
  private FileSet where(Expression condition) {
    List<PartitionDirectory> passing = shared.partitions.where(condition);
    return passing.size() == shared.partitions.folders().size() ? this : narrow(passing);
  }

  /**
   * Likewise for a condition on a relation, whose own columns may have the names of partition
   * columns.
   */
  public FileSet where(Expression condition, Relation relation) {
    boolean onRoot =
        Scala.list(condition.references().toSeq()).stream()
            .allMatch(
                column ->
                    relation.find(List.of(column.name())) instanceof OutputField.Scalar field
                        && field.value() instanceof ScanColumn.Value value
                        && value.path().equals(FieldPath.of(column.name())));
    return onRoot && shared.settings.skipping() ? where(condition) : this;
  }

  /** Those whose partition values may pass the filters of a scan. */
  public FileSet prunedFor(ScanPlan plan) {
    return !shared.settings.skipping() ? this : retain(new PartitionFilter(plan.filters()));
  }

  /** The same files, whose tables have only the types of {@link #root()}. */
  public FileSet withStoredTypes() {
    return new FileSet(shared, files, new Presentation(Map.of()));
  }

  private FileSet retain(Predicate<DataFile> wanted) {
    PinnedFiles kept = files.retain(wanted);
    return kept.files().size() == files.files().size()
        ? this
        : new FileSet(shared, kept, presentation);
  }

  public Node root() {
    return shared.root;
  }

  public PinnedFiles files() {
    return files;
  }

  public Presentation presentation() {
    return presentation;
  }

  public ScanSettings settings() {
    return shared.settings;
  }

  public boolean pushes(ReadOptions.Pushdown pushdown) {
    return shared.pushdowns.contains(pushdown);
  }

  /** Splits that are balanced for just these files. */
  public synchronized List<Split> splits() {
    if (ownSplits == null) {
      ownSplits = files.isWhole() ? shared.allSplits.get() : SplitPlanner.plan(files, shared.sizes);
    }
    return ownSplits;
  }

  /** Likewise, but up to so many times as large, while every task still gets one. */
  public synchronized List<Split> splits(int growth) {
    return growth == 1
        ? splits()
        : grownSplits.computeIfAbsent(
            growth, unused -> SplitPlanner.plan(files, shared.sizes.times(growth)));
  }

  /**
   * The splits of the whole listing, which all its scans agree on, with only these files left in.
   */
  public List<Split> alignedSplits() {
    if (files.isWhole()) {
      return shared.allSplits.get();
    }
    Set<Integer> kept = files.files().stream().map(DataFile::index).collect(Collectors.toSet());
    return shared.allSplits.get().stream()
        .map(
            split ->
                new Split(
                    split.id(),
                    split.pieces().stream()
                        .filter(piece -> kept.contains(piece.file().index()))
                        .toList()))
        .toList();
  }

  /** Whether splits of whole records would leave one task with far more than its share. */
  public boolean hasHeavyRecords() {
    return shared.heavyRecords.get();
  }

  /** How tasks reach the files. */
  public FileAccess access() {
    return shared.access.get();
  }

  /** How the files are read, for another set of the same table. */
  public TableRules rules() {
    return new TableRules(access(), files.types(), files.types().expected().ids());
  }

  /** Equal sets give the same rows, keys and splits. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof FileSet set
            && files.files().equals(set.files.files())
            && shared.listing.equals(set.shared.listing)
            && files.types().equals(set.files.types())
            && shared.settings.equals(set.shared.settings)
            && presentation.equals(set.presentation)
            && shared.sizes.equals(set.shared.sizes)
            && shared.tolerance.equals(set.shared.tolerance)
            && shared.options.equals(set.shared.options));
  }

  @Override
  public int hashCode() {
    return Objects.hash(files.files().size(), files.files().stream().findFirst());
  }

  @Override
  public String toString() {
    return shared.name;
  }

  private static String nameOf(List<String> paths) {
    return paths.get(0) + (paths.size() == 1 ? "" : " and " + (paths.size() - 1) + " more");
  }

  private static <T> Supplier<T> once(Supplier<T> make) {
    return new Supplier<>() {
      private @Nullable T made;

      @Override
      public synchronized T get() {
        if (made == null) {
          made = make.get();
        }
        return made;
      }
    };
  }
}
