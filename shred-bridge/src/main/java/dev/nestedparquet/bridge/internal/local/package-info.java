/**
 * Keeps work on a record's descendants within the split that holds the record. A scan's keys rise
 * within each split, so the rows of one key form a run, and operators can work run by run without a
 * shuffle or a sort. These operators replace Spark's own only where that is proved for a plan.
 */
@NullMarked
package dev.nestedparquet.bridge.internal.local;

import org.jspecify.annotations.NullMarked;
