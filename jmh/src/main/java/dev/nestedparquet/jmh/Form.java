package dev.nestedparquet.jmh;

import dev.nestedparquet.jmh.Data.Input;
import java.util.List;
import java.util.concurrent.Callable;

/** One way to put a question to an engine. Of several, the fastest is the one that counts. */
record Form(List<Input> inputs, Setup setup) {
  interface Setup {
    /** Does what is not timed, such as naming tables, and returns what is. */
    Callable<Answer> prepare(Session session) throws Exception;
  }
}
