/** Bytes of a file, and what its footer says about them. */
@NullMarked
package dev.nestedparquet.scan.internal.file;

import org.jspecify.annotations.NullMarked;
