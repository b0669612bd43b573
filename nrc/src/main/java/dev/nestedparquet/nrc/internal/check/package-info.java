/** Infers and checks types, and spells every surface form in the core calculus. */
@NullMarked
package dev.nestedparquet.nrc.internal.check;

import org.jspecify.annotations.NullMarked;
