package dev.nestedparquet.scan.internal.list;

import dev.nestedparquet.scan.internal.vector.TooManyBytesException;

/** The bytes that the lists of one batch may take. */
final class Allowance {
  private long most;
  private long spent;

  void renew(long bytes) {
    most = bytes;
    spent = 0;
  }

  long spent() {
    return spent;
  }

  long left() {
    return most - spent;
  }

  void spend(long bytes) {
    spent += bytes;
    if (spent > most) {
      throw new TooManyBytesException();
    }
  }
}
