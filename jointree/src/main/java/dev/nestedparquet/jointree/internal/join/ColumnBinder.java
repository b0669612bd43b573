package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.eval.ColumnSource;
import dev.nestedparquet.jointree.internal.function.Step;
import dev.nestedparquet.jointree.internal.plan.Conditions;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.scan.internal.ColumnReader;
import dev.nestedparquet.scan.internal.PresenceReader;
import dev.nestedparquet.scan.internal.RowGroupReader;
import dev.nestedparquet.scan.internal.list.FieldSource;
import dev.nestedparquet.scan.internal.list.ListReader;
import dev.nestedparquet.scan.internal.variant.VariantReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.FieldLayout;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Makes the step that fills a column for the rows of a batch. */
final class ColumnBinder {
  private final RowGroupReader rowGroup;
  private final FileBinding file;
  private final List<Leaf> readLeaves;
  private final int splitId;
  private final int batchSize;
  private final int columnBytes;

  /** A {@link SlotRead} that is told how many bytes the values may take. */
  private interface BoundedRead {
    int read(long[] slots, int count, Vector out, long maxBytes);
  }

  ColumnBinder(
      RowGroupReader rowGroup,
      FileBinding file,
      List<Leaf> readLeaves,
      int splitId,
      ScanSettings settings) {
    this.rowGroup = rowGroup;
    this.file = file;
    this.readLeaves = readLeaves;
    this.splitId = splitId;
    this.batchSize = settings.batchSize();
    this.columnBytes = settings.columnBytes();
  }

  /** The steps of strings and lists do nothing, as the slicer has read those before they run. */
  ColumnSource over(BatchSlicer lanes) {
    return (column, out) -> bind(column, lanes, out);
  }

  /** Whether the file stores a column, and as dictionary ids alone. */
  boolean hasOnlyIds(ScanColumn.Value column) {
    if (file.node(column.occurrence()) == null
        || file.constant(column) != null
        || file.shreddedVariant(column) != null) {
      return false;
    }
    Leaf leaf = file.leaf(column);
    return leaf != null && rowGroup.info().chunk(leaf).isAllDictionary();
  }

  /** A reader of a column that the file stores. */
  ColumnReader reader(ScanColumn.Value column) {
    FieldLayout node = Objects.requireNonNull(file.node(column.occurrence()));
    Leaf leaf = Objects.requireNonNull(file.leaf(column));
    int rowAt = column.occurrence().join() == JoinKind.INNER ? node.rowAt() : 0;
    return new ColumnReader(rowGroup.pages(leaf), column.type(), rowAt, batchSize);
  }

  private Step bind(ScanColumn column, BatchSlicer lanes, Vector out) {
    Occurrence occurrence = column.occurrence();
    FieldLayout node = file.node(occurrence);
    if (node == null) {
      return missing(column, out);
    }
    if (column instanceof ScanColumn.Value value) {
      Constant partition = file.constant(value);
      if (partition != null) {
        out.gather(partition.repeat(1), new int[out.capacity()], out.capacity());
        return count -> {};
      }
      FieldPath variant = file.shreddedVariant(value);
      if (variant != null) {
        return step(new VariantReader(rowGroup, variant)::read, lanes, occurrence, out);
      }
      Leaf leaf = file.leaf(value);
      if (leaf == null) {
        Constant fallback = file.fallback(value);
        return fallback == null ? missing(column, out) : fallback(value, fallback, lanes, out);
      }
      return step(reader(value)::read, lanes, occurrence, out);
    }
    if (column instanceof ScanColumn.ListValue list) {
      return list(list, node, lanes, out);
    }
    if (column instanceof ScanColumn.RecordIndex) {
      long first = rowGroup.info().earlierRecords();
      return whereExists(lanes.slots(occurrence), first, column, node, lanes, out);
    }
    if (column instanceof ScanColumn.Stored stored) {
      return constant(file.field(occurrence, stored.path()) == null ? 0 : 1, out);
    }
    if (column instanceof ScanColumn.FieldPresent present) {
      return fieldPresent(present, lanes, out);
    }
    if (column instanceof ScanColumn.Count count) {
      return file.node(count.elements()) == null ? missing(column, out) : count(count, lanes, out);
    }
    if (column instanceof ScanColumn.Key) {
      return whereExists(lanes.slots(occurrence), file.firstKey(node), column, node, lanes, out);
    }
    if (column instanceof ScanColumn.Position) {
      return whereExists(lanes.positions(occurrence), 0, column, node, lanes, out);
    }
    if (column instanceof ScanColumn.SplitId) {
      return constant(splitId, out);
    }
    int level = column instanceof ScanColumn.RowExists ? node.rowAt() : node.elementAt();
    if (occurrence.join() == JoinKind.INNER && level == node.rowAt()) {
      return constant(1, out);
    }
    long[] definitions = lanes.definitions(occurrence);
    long[] values = out.values();
    return count -> {
      for (int i = 0; i < count; i++) {
        values[i] = (level - 1 - definitions[i]) >>> 63;
      }
    };
  }

  private Step step(BoundedRead reader, BatchSlicer lanes, Occurrence occurrence, Vector out) {
    SlotRead bounded = (slots, count, into) -> reader.read(slots, count, into, columnBytes);
    PartialStep read = SlotRead.at(bounded, lanes, occurrence, out);
    if (out.fieldType() instanceof ScalarType && !out.holdsBytes()) {
      return read::run;
    }
    lanes.readFirst(read);
    return count -> {};
  }

  private Step list(ScanColumn.ListValue column, FieldLayout node, BatchSlicer lanes, Vector out) {
    if (!(new ListBinding(file, column).source() instanceof FieldSource.OfList source)) {
      return missing(column, out);
    }
    Leaf nearest = file.cheapestLeaf(node, readLeaves);
    boolean anchors =
        nearest.maxRepetition() == column.occurrence().level()
            && rowGroup.info().chunk(nearest).refusal().isEmpty();
    ListReader reader =
        new ListReader(
            rowGroup,
            source,
            column.fieldType(),
            anchors ? nearest : null,
            field -> file.cheapestLeaf(field, readLeaves),
            batchSize);
    return step(reader::read, lanes, column.occurrence(), out);
  }

  private Step fieldPresent(ScanColumn.FieldPresent column, Lanes lanes, Vector out) {
    FieldLayout field = file.field(column.occurrence(), column.path());
    if (field == null) {
      return missing(column, out);
    }
    if (field.presentAt() == 0) {
      return constant(1, out);
    }
    Leaf below = file.cheapestLeaf(field, readLeaves);
    PresenceReader reader =
        new PresenceReader(
            rowGroup, below, column.occurrence().level(), field.presentAt(), batchSize);
    return SlotRead.at(reader::read, lanes, column.occurrence(), out)::run;
  }

  /** A default, which is null where the struct or element that would have the field is. */
  private Step fallback(ScanColumn.Value column, Constant value, Lanes lanes, Vector out) {
    Occurrence occurrence = column.occurrence();
    List<String> names = column.path().names();
    FieldPath parent = new FieldPath(names.subList(0, names.size() - 1));
    FieldLayout owner =
        parent.equals(occurrence.node()) ? file.node(occurrence) : file.field(occurrence, parent);
    if (owner == null) {
      return missing(column, out);
    }
    out.gather(value.repeat(1), new int[out.capacity()], out.capacity());
    if (owner.elementAt() == 0) {
      return count -> {};
    }
    Leaf below = file.cheapestLeaf(owner, readLeaves);
    PresenceReader reader =
        new PresenceReader(rowGroup, below, occurrence.level(), owner.elementAt(), batchSize);
    Vector present = new Vector(ScalarType.BOOLEAN, out.capacity());
    PartialStep read = SlotRead.at(reader::read, lanes, occurrence, present);
    long bits = out.values()[0];
    boolean[] nulls = out.writableNulls();
    return count -> {
      read.run(count);
      for (int i = 0; i < count; i++) {
        nulls[i] = present.values()[i] == 0;
        out.values()[i] = nulls[i] ? 0 : bits;
      }
    };
  }

  private Step count(ScanColumn.Count column, Lanes lanes, Vector out) {
    List<Leaf> leaves = new ArrayList<>();
    for (ScanColumn tested : column.condition().columns()) {
      Optional.ofNullable(tested instanceof ScanColumn.Value value ? file.leaf(value) : null)
          .ifPresent(leaves::add);
    }
    leaves.addAll(readLeaves);
    SourceBuilder builder =
        new SourceBuilder(
            rowGroup, file, leaves, this, new ScanSettings(batchSize, false), RecordRanges.ALL);
    ChainSource chain = builder.chainSource(column.elements());
    RowSource passing =
        builder.filterChain(
            chain, column.elements(), Conditions.simplify(List.of(column.condition())));
    CountReader reader = new CountReader(chain, passing, column.occurrence());
    long[] records = lanes.slots(Occurrence.ROOT);
    Step read = SlotRead.at(reader, lanes, column.occurrence(), out)::run;
    return count -> {
      reader.expectRecords(records[0], records[count - 1]);
      read.run(count);
    };
  }

  /** A lane plus a constant, and null where an outer join found no row. */
  private static Step whereExists(
      long[] lane, long offset, ScanColumn column, FieldLayout node, Lanes lanes, Vector out) {
    long[] values = out.values();
    Step add =
        count -> {
          for (int i = 0; i < count; i++) {
            values[i] = lane[i] + offset;
          }
        };
    if (column.occurrence().join() == JoinKind.INNER) {
      return add;
    }
    long[] definitions = lanes.definitions(column.occurrence());
    boolean[] nulls = out.writableNulls();
    int rowAt = node.rowAt();
    return count -> {
      add.run(count);
      for (int i = 0; i < count; i++) {
        nulls[i] = definitions[i] < rowAt;
      }
    };
  }

  private static Step missing(ScanColumn column, Vector out) {
    if (!(column instanceof ScanColumn.Presence || column instanceof ScanColumn.Count)) {
      Arrays.fill(out.writableNulls(), true);
    }
    return constant(0, out);
  }

  private static Step constant(long value, Vector out) {
    Arrays.fill(out.values(), value);
    return count -> {};
  }
}
