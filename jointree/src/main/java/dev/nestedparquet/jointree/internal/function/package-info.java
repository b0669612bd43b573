/**
 * The functions that the scan computes. {@link
 * dev.nestedparquet.jointree.internal.function.Operator} declares each of them once; the other
 * classes are the parts of a declaration, and the loops.
 */
@NullMarked
package dev.nestedparquet.jointree.internal.function;

import org.jspecify.annotations.NullMarked;
