/**
 * Runs a join tree over one row group. The joins pass on only slots, which are the rows' addresses;
 * a column is read at the slots that reach the filter or the output that needs it.
 */
@NullMarked
package dev.nestedparquet.jointree.internal.join;

import org.jspecify.annotations.NullMarked;
