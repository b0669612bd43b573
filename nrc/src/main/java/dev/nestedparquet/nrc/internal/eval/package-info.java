/** The reference interpreter: what a program means, computed plainly in memory. */
@NullMarked
package dev.nestedparquet.nrc.internal.eval;

import org.jspecify.annotations.NullMarked;
