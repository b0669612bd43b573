/** The flat relational algebra that programs are compiled to, and that an engine runs. */
@NullMarked
package dev.nestedparquet.nrc.internal.flat;

import org.jspecify.annotations.NullMarked;
