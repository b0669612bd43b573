/** The batch of values that every stage of a scan reads and writes. */
@NullMarked
package dev.nestedparquet.scan.internal.vector;

import org.jspecify.annotations.NullMarked;
