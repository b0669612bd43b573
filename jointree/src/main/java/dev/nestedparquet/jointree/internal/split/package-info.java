/** Cuts a set of files into splits, and reads one split. */
@NullMarked
package dev.nestedparquet.jointree.internal.split;

import org.jspecify.annotations.NullMarked;
