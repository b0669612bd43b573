/** Evaluates expressions a batch at a time. */
@NullMarked
package dev.nestedparquet.jointree.internal.eval;

import org.jspecify.annotations.NullMarked;
