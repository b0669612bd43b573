/** The reference interpreter: what a program means, computed plainly in memory. */
@NullMarked
package dev.nestedparquet.nrc.testing.eval;

import org.jspecify.annotations.NullMarked;
