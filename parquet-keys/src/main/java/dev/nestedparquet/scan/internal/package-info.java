/**
 * Reads one row group as column batches, and computes keys from its levels.
 *
 * <p>Everything here is addressed by <em>slot</em>. The columns of one node have the same slots:
 * one for each of the node's rows, and a placeholder wherever a list above is null or empty. A
 * row's slot is therefore its address in all those columns, and the basis of its surrogate key.
 */
@NullMarked
package dev.nestedparquet.scan.internal;

import org.jspecify.annotations.NullMarked;
