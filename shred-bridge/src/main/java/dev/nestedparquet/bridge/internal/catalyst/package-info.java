/** Translates flat plans to resolved Catalyst plans. */
@NullMarked
package dev.nestedparquet.bridge.internal.catalyst;

import org.jspecify.annotations.NullMarked;
