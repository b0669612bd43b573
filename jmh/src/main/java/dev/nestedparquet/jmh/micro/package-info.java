/** Microbenchmarks of the scan's inner loops, each beside the obvious alternative. */
@NullMarked
package dev.nestedparquet.jmh.micro;

import org.jspecify.annotations.NullMarked;
