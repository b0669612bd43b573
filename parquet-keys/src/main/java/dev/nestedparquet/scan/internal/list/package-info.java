/** Builds lists and maps as values, from the levels and values of their columns. */
@NullMarked
package dev.nestedparquet.scan.internal.list;

import org.jspecify.annotations.NullMarked;
