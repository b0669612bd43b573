/**
 * The typed core calculus: what the front end produces, and the interpreter and compiler consume.
 */
@NullMarked
package dev.nestedparquet.nrc.internal.core;

import org.jspecify.annotations.NullMarked;
