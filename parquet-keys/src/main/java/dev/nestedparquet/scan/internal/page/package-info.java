/** Finds, reads and decompresses the pages of a column chunk. */
@NullMarked
package dev.nestedparquet.scan.internal.page;

import org.jspecify.annotations.NullMarked;
