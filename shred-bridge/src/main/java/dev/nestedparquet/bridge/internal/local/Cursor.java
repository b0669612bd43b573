package dev.nestedparquet.bridge.internal.local;

import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import scala.collection.AbstractIterator;

/** Gives items one at a time, and null at the end. An item is valid until the next is asked for. */
interface Cursor<T> {
  @Nullable T next();

  default scala.collection.Iterator<T> iterator() {
    return new AbstractIterator<>() {
      private @Nullable T ahead;
      private boolean ended;

      @Override
      public boolean hasNext() {
        if (ahead == null && !ended) {
          ahead = Cursor.this.next();
          ended = ahead == null;
        }
        return ahead != null;
      }

      @Override
      public T next() {
        T item = hasNext() ? ahead : null;
        if (item == null) {
          throw new NoSuchElementException();
        }
        ahead = null;
        return item;
      }
    };
  }
}
