package dev.nestedparquet.spark.internal.rewrite;

import java.util.Objects;

/** Ends one attempt at a rewrite. The message completes "left alone because ...". */
public final class Declined extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Declined(String reason) {
    super(reason, null, false, false);
  }

  String reason() {
    return Objects.requireNonNull(getMessage());
  }
}
