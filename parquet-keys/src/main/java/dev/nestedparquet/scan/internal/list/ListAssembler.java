package dev.nestedparquet.scan.internal.list;

import dev.nestedparquet.scan.internal.ColumnReader;
import dev.nestedparquet.scan.internal.Entries;
import dev.nestedparquet.scan.internal.EntrySelector;
import dev.nestedparquet.scan.internal.RowGroupReader;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.variant.VariantReader;
import dev.nestedparquet.scan.internal.vector.TooManyBytesException;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.FieldLayout;
import dev.nestedparquet.schema.internal.Leaf;
import dev.nestedparquet.schema.internal.Variants;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Builds the lists of chosen rows in one vector. Each list, struct and node within them has a
 * {@link Filler}, which takes the levels of one column below it: its <em>driver</em>. Fillers with
 * one driver share the decoding of its levels, and the other columns have only their values read.
 *
 * <p>An entry starts a row of the node at level L if its repetition level is at most L and its
 * definition level shows that the element exists. Each row starts a list, and each row of the node
 * below adds an element to it. Take the records {@code [[a, null], [], null]}, {@code null}, {@code
 * []} and {@code [[b]]}. The outer list is there from definition level 1 and has an element from 2,
 * and the inner list from 3 and 4:
 *
 * <pre>
 *   value             a  -  - | -  -  -  b      the first record crosses a page at the bar
 *   repetition        0  2  1 | 1  0  0  0
 *   definition        5  4  3 | 2  0  1  5
 *   row of level 0    y       |    y  y  y      outer lists: (0, 3), null, (3, 0), (3, 1)
 *   row of level 1    y     y | y        y      inner lists: (0, 2), (2, 0), null, (2, 1)
 *   row of level 2    y  y    |          y      values: those at slots 0, 1 and 6
 * </pre>
 *
 * <p>A list is shown as the start and the length of its elements. A struct is null where its row
 * starts below the struct's definition level.
 */
final class ListAssembler {
  private final RowGroupReader rowGroup;
  private final int level;
  private final @Nullable Leaf anchor;
  private final int batchSize;
  private final Drivers drivers;
  private final Allowance allowance = new Allowance();
  private final Vector lists;
  private final Map<Leaf, Pass> passes = new LinkedHashMap<>();
  private final List<Contents> contents = new ArrayList<>();

  /** One walk over the levels of a driver. */
  private record Pass(EntrySelector selector, List<Filler> fillers) {
    void run(long[] slots, int count) {
      fillers.forEach(Filler::reset);
      selector.select(slots, count, this::append);
    }

    private void append(Entries entries) {
      for (Filler filler : fillers) {
        filler.append(entries);
      }
    }
  }

  /** The fields of a list's elements, down to the next lists, by how they are filled. */
  private static final class Fields {
    final List<Leaf> leaves = new ArrayList<>();
    final List<ValueFiller.Target> columns = new ArrayList<>();
    final Map<Vector, FieldSource.OfStruct> structs = new LinkedHashMap<>();
    final Map<Filler, Leaf> fillers = new LinkedHashMap<>();
    final List<Vector> absent = new ArrayList<>();
    final List<Default> defaults = new ArrayList<>();
  }

  /** A field that has one value wherever its struct is not null. */
  private record Default(Vector struct, Vector field, Vector value) {
    void fill(int rows) {
      if (rows > 0) {
        field.set(0, value, 0);
        Arrays.fill(field.values(), 0, rows, field.values()[0]);
      }
      for (int i = 0; i < rows; i++) {
        if (struct.nulls()[i]) {
          field.setNull(i);
        }
      }
    }
  }

  private record Contents(ListFiller list, Leaf driver, Fields fields) {}

  /** Fills {@code lists}. See {@link ListReader} for the other arguments. */
  ListAssembler(
      RowGroupReader rowGroup,
      FieldSource.OfList source,
      Vector lists,
      @Nullable Leaf anchor,
      Function<FieldLayout, Leaf> cheapest,
      int batchSize) {
    this.rowGroup = rowGroup;
    this.level = source.layout().level();
    this.anchor = anchor;
    this.batchSize = batchSize;
    this.drivers = new Drivers(cheapest);
    this.lists = lists;
    // Every slot that is asked for gets a value, so a placeholder counts as a row with a null.
    addList(source, lists, 0);
  }

  /**
   * Replaces the vector's lists by those at rising slots, and returns about how many bytes they
   * take.
   *
   * @throws TooManyBytesException as soon as that is more than {@code maxBytes}
   */
  long assemble(long[] slots, int count, long maxBytes) {
    allowance.renew(maxBytes);
    lists.reset();
    passes.values().forEach(pass -> pass.run(slots, count));
    contents.forEach(this::complete);
    return allowance.spent();
  }

  private void complete(Contents of) {
    int elements = of.list.elements();
    of.fields.fillers.forEach(
        (filler, driver) -> {
          if (filler.rows != elements) {
            String reason = "its lists are not those of its sibling " + of.driver.path();
            throw rowGroup.pages(driver).failure(new CorruptDataException(reason));
          }
        });
    for (Vector field : of.fields.absent) {
      for (int i = 0; i < elements; i++) {
        field.setNull(i);
      }
    }
    of.fields.defaults.forEach(field -> field.fill(elements));
  }

  private Contents addList(FieldSource.OfList source, Vector out, int ownerAt) {
    FieldLayout layout = source.layout();
    int below = layout.level() + 1;
    Fields fields = new Fields();
    addField(source.element(), out.elements(), layout.rowAt(), fields);
    if (!fields.leaves.isEmpty()) {
      Leaf driver = drivers.forValues(fields.leaves);
      Filler values =
          new ValueFiller(fields.columns, below, layout.rowAt(), allowance, window(driver));
      pass(driver).fillers.add(values);
      fields.fillers.put(values, driver);
    }
    fields.structs.forEach(
        (vector, struct) -> {
          Leaf driver = drivers.forField(struct.layout());
          Filler nulls =
              new StructFiller(vector, below, layout.rowAt(), struct.presentAt(), allowance);
          pass(driver).fillers.add(nulls);
          fields.fillers.put(nulls, driver);
        });
    Leaf driver = drivers.forField(layout);
    ListFiller list =
        new ListFiller(out, layout, ownerAt, allowance, rowGroup.pages(driver), window(driver));
    pass(driver).fillers.add(list);
    Contents added = new Contents(list, driver, fields);
    contents.add(added);
    return added;
  }

  private void addField(FieldSource source, Vector out, int rowAt, Fields fields) {
    if (source instanceof FieldSource.OfColumn column) {
      ColumnReader reader =
          new ColumnReader(rowGroup.pages(column.leaf()), out.type(), rowAt, batchSize);
      fields.leaves.add(column.leaf());
      fields.columns.add(new ValueFiller.Target(reader::append, out));
    } else if (source instanceof FieldSource.OfVariant variant) {
      VariantReader reader = new VariantReader(rowGroup, variant.stored());
      FieldLayout metadata =
          rowGroup.info().schema().layout(variant.stored().child(Variants.METADATA));
      fields.leaves.add(metadata.leaves().get(0));
      fields.columns.add(new ValueFiller.Target(reader::append, out));
    } else if (source instanceof FieldSource.OfStruct struct) {
      for (int i = 0; i < struct.fields().size(); i++) {
        if (struct.fields().get(i) instanceof FieldSource.OfDefault missing) {
          fields.defaults.add(new Default(out, out.field(i), missing.value()));
        } else {
          addField(struct.fields().get(i), out.field(i), rowAt, fields);
        }
      }
      if (struct.presentAt() > rowAt) {
        fields.structs.put(out, struct);
      }
    } else if (source instanceof FieldSource.OfList list) {
      Contents inner = addList(list, out, rowAt);
      fields.fillers.put(inner.list, inner.driver);
    } else if (!out.isVoid()) {
      fields.absent.add(out);
    }
  }

  private int window(Leaf driver) {
    return pass(driver).selector.window();
  }

  private Pass pass(Leaf driver) {
    return passes.computeIfAbsent(
        driver,
        unused ->
            new Pass(
                new EntrySelector(rowGroup, driver, level, anchor, batchSize), new ArrayList<>()));
  }
}
