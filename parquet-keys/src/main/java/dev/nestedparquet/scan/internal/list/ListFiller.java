package dev.nestedparquet.scan.internal.list;

import dev.nestedparquet.scan.internal.Entries;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import dev.nestedparquet.scan.internal.vector.CopySizes;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.FieldLayout;

/** Fills in the references and nulls of a list that each row of a node has. */
final class ListFiller extends Filler {
  private final Vector out;
  private final FieldLayout layout;
  private final ColumnPages driver;

  /** For each list that starts among the entries: the elements before it, and its first level. */
  private final int[] starts;

  private final int[] firstDefinitions;
  private int elements;

  ListFiller(
      Vector out,
      FieldLayout layout,
      int rowAt,
      Allowance allowance,
      ColumnPages driver,
      int window) {
    super(layout.level(), rowAt, allowance);
    this.out = out;
    this.layout = layout;
    this.driver = driver;
    starts = new int[window + 1];
    firstDefinitions = new int[window];
  }

  /** The elements of all lists of the current batch. */
  int elements() {
    return elements;
  }

  @Override
  void reset() {
    super.reset();
    elements = 0;
  }

  @Override
  void append(Entries entries) {
    int lists = findLists(entries.repetitions(), entries.definitions(), entries.size());
    allowance.spend(CopySizes.VALUE_BYTES * (lists + (long) starts[lists]));
    out.ensureCapacity(rows + lists);
    out.addElements(starts[lists]);
    if (starts[0] > 0) {
      if (rows == 0 || out.nulls()[rows - 1]) {
        throw elementsWithoutList();
      }
      // The list that the last entries ended in goes on. Its length is the reference's low half.
      out.values()[rows - 1] += starts[0];
    }
    if (writeReferences(out.values(), rows, lists)) {
      markNulls(out.writableNulls(), rows, lists);
    }
    rows += lists;
    elements += starts[lists];
  }

  private int findLists(int[] repetitions, int[] definitions, int count) {
    int elementAt = layout.rowAt();
    int lists = 0;
    int found = 0;
    for (int i = 0; i < count; i++) {
      starts[lists] = found;
      firstDefinitions[lists] = definitions[i];
      lists += startsRow(repetitions[i], definitions[i], level, rowAt);
      found += startsRow(repetitions[i], definitions[i], level + 1, elementAt);
    }
    starts[lists] = found;
    return lists;
  }

  /** Returns whether any of the lists is null. */
  private boolean writeReferences(long[] references, int at, int lists) {
    int presentAt = layout.presentAt();
    int signs = 0;
    for (int i = 0; i < lists; i++) {
      references[at + i] = Vector.reference(elements + starts[i], starts[i + 1] - starts[i]);
      signs |= firstDefinitions[i] - presentAt;
    }
    return signs < 0;
  }

  private void markNulls(boolean[] nulls, int at, int lists) {
    int presentAt = layout.presentAt();
    int stray = 0;
    for (int i = 0; i < lists; i++) {
      nulls[at + i] = firstDefinitions[i] < presentAt;
      stray |= (firstDefinitions[i] - presentAt) & (starts[i] - starts[i + 1]);
    }
    if (stray < 0) {
      throw elementsWithoutList();
    }
  }

  private RuntimeException elementsWithoutList() {
    return driver.failure(new CorruptDataException("its levels give elements to a null list"));
  }
}
