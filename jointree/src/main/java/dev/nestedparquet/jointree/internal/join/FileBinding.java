package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.scan.internal.decode.Conversions;
import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.FileSource;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.FieldLayout;
import dev.nestedparquet.schema.internal.Fields;
import dev.nestedparquet.schema.internal.Leaf;
import dev.nestedparquet.schema.internal.ReadSchema;
import dev.nestedparquet.schema.internal.Storage;
import dev.nestedparquet.schema.internal.Variants;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the fields of a scan in one file, by name or by id. A field that the file lacks reads as
 * null, and a list as having no elements; a field of another shape is an error.
 */
public final class FileBinding {
  /** A key is the file's index, then this many bits that place the row within the file. */
  static final int ROW_BITS = 40;

  private final FileSource file;
  private final int fileIndex;
  private final Map<String, Constant> partition;
  private final Map<FieldPath, Constant> defaults;
  private final @Nullable LongPredicate deleted;
  private final RowGroupInfo rowGroup;
  private final ReadSchema expected;

  /**
   * Binds one row group.
   *
   * @param defaults the values of scalar fields, in case the file lacks them
   * @param deleted tests a record's index in the file; null if no record is deleted
   */
  public FileBinding(
      FileSource file,
      int fileIndex,
      Map<String, Constant> partition,
      Map<FieldPath, Constant> defaults,
      @Nullable LongPredicate deleted,
      RowGroupInfo rowGroup,
      ReadSchema expected) {
    this.file = file;
    this.fileIndex = fileIndex;
    this.partition = partition;
    this.defaults = defaults;
    this.deleted = deleted;
    this.rowGroup = rowGroup;
    this.expected = expected;
  }

  /** A column's value among those of a partition; null if it is none of them. */
  public static @Nullable Constant constant(ScanColumn column, Map<String, Constant> partition) {
    return column instanceof ScanColumn.Value value && value.path().names().size() == 1
        ? partition.get(value.path().names().get(0))
        : null;
  }

  /** The value that a column has in the whole file, if it is a partition column. */
  @Nullable Constant constant(ScanColumn column) {
    return constant(column, partition);
  }

  /** What stands in for a value that the file lacks, if that is not null. */
  @Nullable Constant fallback(ScanColumn.Value value) {
    Constant fallback = defaults.get(value.path());
    return fallback != null && find(value.path()) == null ? fallback : null;
  }

  /** The test of whether a record, given by its index in the row group, is deleted. */
  Optional<LongPredicate> deleted() {
    long first = rowGroup.earlierRecords();
    return Optional.ofNullable(deleted).map(test -> record -> test.test(first + record));
  }

  /** The layout of an occurrence's node; null if the file lacks it. */
  @Nullable FieldLayout node(Occurrence occurrence) {
    FieldLayout layout = find(occurrence.node());
    if (layout == null || occurrence.parent() == null) {
      return layout;
    }
    if (layout.type() instanceof ScalarType && layout.isUntyped()) {
      return null;
    }
    require(
        layout.type() instanceof FieldType.Repeated && layout.level() == occurrence.level() - 1,
        occurrence.node());
    return layout;
  }

  /** The occurrence itself, or the lowest of its ancestors that the file has. */
  Occurrence existing(Occurrence occurrence) {
    Occurrence parent = occurrence.parent();
    return parent == null || node(occurrence) != null ? occurrence : existing(parent);
  }

  /** The physical column of a value; null if it has none, or none that holds values. */
  @Nullable Leaf leaf(ScanColumn.Value value) {
    if (constant(value) != null || shreddedVariant(value) != null) {
      return null;
    }
    FieldLayout layout = field(value.occurrence(), value.path());
    if (layout == null) {
      return null;
    }
    require(layout.type() instanceof ScalarType, value.path());
    Leaf leaf = layout.leaves().get(0);
    if (layout.isUntyped()) {
      return null;
    }
    // The bytes of a decimal that is too long for us are only given to a schema that asks for them.
    if (leaf.storage() == Storage.UNREADABLE_DECIMAL
        && !(expected.given() && Conversions.canRead(leaf, value.type()))) {
      throw ReadFailures.of(rowGroup.place(file, leaf), Conversions.unreadableDecimal());
    }
    if (!Conversions.canRead(leaf, value.type())) {
      throw conflict(value.path(), leaf.type(), value.type());
    }
    return leaf;
  }

  /** What the file calls the variant whose value this is, if it has shredded it; else null. */
  @Nullable FieldPath shreddedVariant(ScanColumn.Value value) {
    for (FieldPath variant : expected.variants()) {
      FieldPath stored =
          value.path().equals(variant.child(Variants.VALUE)) ? resolve(variant) : null;
      if (stored != null
          && rowGroup.schema().layouts().containsKey(stored.child(Variants.TYPED_VALUE))) {
        FieldLayout layout = rowGroup.schema().layout(stored);
        require(
            layout.type() instanceof FieldType.Struct
                && layout.level() == value.occurrence().level(),
            variant);
        return stored;
      }
    }
    return null;
  }

  /** The layout of a field of an occurrence's rows; null if the file lacks it. */
  @Nullable FieldLayout field(Occurrence owner, FieldPath path) {
    FieldLayout layout = find(path);
    if (layout != null) {
      require(layout.level() == owner.level(), path);
    }
    return layout;
  }

  /**
   * The column whose levels are cheapest to read for a field of the node at a level: one of that
   * node's own if there is any, and of those the first that is read anyway, or else the smallest.
   */
  Leaf cheapestLeaf(FieldLayout layout, List<Leaf> readAnyway) {
    Comparator<Leaf> cost =
        Comparator.comparingInt(Leaf::maxRepetition)
            .thenComparingInt(
                leaf -> readAnyway.contains(leaf) ? readAnyway.indexOf(leaf) : Integer.MAX_VALUE)
            .thenComparingLong(leaf -> rowGroup.chunk(leaf).length());
    return layout.leaves().stream()
        .min(
            Comparator.comparing((Leaf leaf) -> rowGroup.chunk(leaf).refusal().isPresent())
                .thenComparing(cost))
        .orElseThrow();
  }

  /**
   * The key of a node's slot 0. The node has no more slots than its first column, so counting that
   * column's slots in the earlier row groups leaves room for all of theirs, without reading them.
   */
  long firstKey(FieldLayout node) {
    Leaf leaf = node.leaves().get(0);
    ChunkInfo first = rowGroup.chunk(leaf);
    if (!first.chunk().isSetMeta_data()) {
      throw ReadFailures.of(rowGroup.place(file, leaf), first.refusal().orElseThrow());
    }
    if (first.earlierSlots() + Math.max(0, first.slots()) > 1L << ROW_BITS) {
      throw ReadFailures.of(
          Code.LIMIT_EXCEEDED,
          rowGroup.place(file, leaf),
          "keys are limited to 2^" + ROW_BITS + " entries of a column in one file");
    }
    return (long) fileIndex << ROW_BITS | first.earlierSlots();
  }

  /** A field is only missing if what the file has on the way to it nests as expected. */
  private @Nullable FieldLayout find(FieldPath path) {
    FieldLayout layout = stored(path);
    if (layout == null) {
      requireSameNesting(path);
    }
    return layout;
  }

  private void requireSameNesting(FieldPath path) {
    FieldPath prefix = FieldPath.ROOT;
    FieldType wanted = expected.recordType();
    for (String name : path.names()) {
      prefix = prefix.child(name);
      Field field = Fields.find(wanted, name, true);
      FieldLayout stored = stored(prefix);
      if (field == null || stored == null) {
        return;
      }
      wanted = field.type();
      boolean fitsAny =
          stored.isUntyped()
              && (stored.type() instanceof ScalarType || wanted instanceof FieldType.Repeated);
      if (!fitsAny && !Fields.nestAlike(stored.type(), wanted)) {
        throw conflict(prefix, stored.type(), wanted);
      }
    }
  }

  private @Nullable FieldLayout stored(FieldPath path) {
    FieldPath stored = resolve(path);
    return stored == null ? null : rowGroup.schema().layout(stored);
  }

  private @Nullable FieldPath resolve(FieldPath path) {
    try {
      return rowGroup.schema().resolve(path, expected);
    } catch (NestedParquetException ambiguous) {
      throw ReadFailures.of(file.name(), ambiguous);
    }
  }

  private void require(boolean sameShape, FieldPath path) {
    if (!sameShape) {
      requireSameNesting(path);
      throw ReadFailures.of(
          Code.SCHEMA_MISMATCH,
          file.name(),
          "the field '" + path + "' is nested in another way than in " + expected.source());
    }
  }

  private NestedParquetException conflict(FieldPath path, FieldType stored, FieldType wanted) {
    return ReadFailures.of(
        Code.SCHEMA_MISMATCH,
        file.name(),
        "the field '%s' is %s here, but %s in %s"
            .formatted(path, Fields.describe(stored), Fields.describe(wanted), expected.source()));
  }
}
