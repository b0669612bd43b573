/** Turns the SQL in the options of {@code npq scan} into a query of the embedded API. */
@NullMarked
package dev.nestedparquet.cli.question;

import org.jspecify.annotations.NullMarked;
