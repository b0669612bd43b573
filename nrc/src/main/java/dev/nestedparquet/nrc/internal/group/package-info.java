/** Cuts a loop out of its program, so that it can run for one group of labels at a time. */
@NullMarked
package dev.nestedparquet.nrc.internal.group;

import org.jspecify.annotations.NullMarked;
