/**
 * The {@code npq} command. Some commands run without Spark on the class path, and picocli reflects
 * on all of them, so no command class has a Spark type in a field, method or lambda.
 */
@NullMarked
package dev.nestedparquet.cli;

import org.jspecify.annotations.NullMarked;
