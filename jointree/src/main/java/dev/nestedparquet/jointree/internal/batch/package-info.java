/** Operators above a scan that work on its batches: filters, projections, unnesting and joins. */
@NullMarked
package dev.nestedparquet.jointree.internal.batch;

import org.jspecify.annotations.NullMarked;
