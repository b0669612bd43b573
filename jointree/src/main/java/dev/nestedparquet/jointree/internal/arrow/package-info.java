/** Runs an embedded query on several threads, and gives its result as Arrow batches. */
@NullMarked
package dev.nestedparquet.jointree.internal.arrow;

import org.jspecify.annotations.NullMarked;
