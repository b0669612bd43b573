/** Evaluates the stages and loops of a flat program, and keeps their rows for its outputs. */
@NullMarked
package dev.nestedparquet.bridge.internal.run;

import org.jspecify.annotations.NullMarked;
