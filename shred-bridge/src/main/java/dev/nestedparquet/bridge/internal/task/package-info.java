/**
 * Runs all steps of a loop inside one task, for some groups whose rows are held in memory as
 * vectors. Each operator takes all its rows at once; terms and aggregates are the scan's.
 */
@NullMarked
package dev.nestedparquet.bridge.internal.task;

import org.jspecify.annotations.NullMarked;
