package dev.nestedparquet.jmh;

import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * One way to put a question to an engine. Of several, the fastest is the one that counts.
 *
 * @param audit for a result that would take long to look at, an untimed run that gives the answer
 *     in full. The timed runs then give only a part of it, such as the number of rows.
 */
record Form(List<? extends Generated> inputs, Setup setup, @Nullable Setup audit) {
  Form(List<? extends Generated> inputs, Setup setup) {
    this(inputs, setup, null);
  }

  interface Setup {
    /** Does what is not timed, such as naming tables, and returns what is. */
    Callable<Answer> prepare(Session session) throws Exception;
  }
}
