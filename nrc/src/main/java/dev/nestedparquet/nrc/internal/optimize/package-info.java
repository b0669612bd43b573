/** Rewrites flat plans into faster ones, one small rule at a time. */
@NullMarked
package dev.nestedparquet.nrc.internal.optimize;

import org.jspecify.annotations.NullMarked;
