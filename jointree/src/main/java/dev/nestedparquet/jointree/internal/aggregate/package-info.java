/** Hash aggregation, a batch at a time. */
@NullMarked
package dev.nestedparquet.jointree.internal.aggregate;

import org.jspecify.annotations.NullMarked;
