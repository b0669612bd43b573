/**
 * Lowers core programs to flat plans. An inner bag is a recipe and the columns that it captures,
 * which are its label; it becomes a relation where it is aggregated, grouped, named or output.
 */
@NullMarked
package dev.nestedparquet.nrc.internal.shred;

import org.jspecify.annotations.NullMarked;
