package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Occurrence;

/**
 * Arrays with an element for each row of the current batch. Ask for them before the first batch;
 * each batch then refills the same arrays.
 */
interface Lanes {
  /** The slot of the occurrence's row. Those of one batch lie within a batch size of each other. */
  long[] slots(Occurrence occurrence);

  /** The index of the occurrence's row in its list. */
  long[] positions(Occurrence occurrence);

  /** The definition level of some column at or below the occurrence. */
  long[] definitions(Occurrence occurrence);

  /** Whether the occurrence's slots never fall. */
  boolean isSorted(Occurrence occurrence);
}
