package dev.nestedparquet.jmh;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Times one engine on one case, and checks that every run gives the same answer. */
final class Stopwatch {
  /** A form that is this many times slower than another leaves the race. */
  private static final double HOPELESS = 3;

  /** A run of this length warms the JVM up by itself. */
  private static final double LONG_RUN_MILLIS = 10_000;

  private final List<Runner> runners = new ArrayList<>();
  private final List<Double> runMillis = new ArrayList<>();
  private final Session session;
  private TaskWatch.Totals tasks = TaskWatch.Totals.NONE;
  private @Nullable Answer answer;
  private double firstMillis = Double.NaN;

  Stopwatch(List<Form> forms, Session session) throws Exception {
    this.session = session;
    for (Form form : forms) {
      runners.add(new Runner(form.setup().prepare(session), form.audit()));
    }
  }

  /** Runs the forms in turn, each at least once, and keeps the fastest. Returns their answer. */
  Answer warmUp(double seconds) throws Exception {
    double millis = 0;
    int rounds = 0;
    do {
      for (Runner runner : runners) {
        double time = time(runner.query);
        runner.best = Math.min(runner.best, time);
        millis += time / runners.size();
      }
      // The first round also pays for starting the engine, so it decides nothing.
      if (++rounds > 1) {
        double best = fastest().best;
        runners.removeIf(runner -> runner.best > HOPELESS * best);
      }
    } while (millis < 1000 * seconds || (seconds > 0 && rounds < 2 && millis < LONG_RUN_MILLIS));
    runners.retainAll(List.of(fastest()));
    return Objects.requireNonNull(answer);
  }

  /** The first run, as the only one that counts. */
  Measurement measureFirst() throws Exception {
    Answer first = warmUp(0);
    return new Measurement(firstMillis, List.of(firstMillis), 0, TaskWatch.Totals.NONE, first);
  }

  /** Adds one timed run. */
  void run() throws Exception {
    try (TaskWatch watch = session.watchTasks()) {
      runMillis.add(time(fastest().query));
      tasks = watch == null ? tasks : watch.totals();
    }
  }

  /** The timed runs so far, with what the untimed ones that are asked for show. */
  Measurement measure(boolean watchHeap, boolean audits) throws Exception {
    long heapBytes = 0;
    if (watchHeap) {
      try (HeapWatch heap = new HeapWatch(Collections.min(runMillis))) {
        check(fastest().query.call());
        heapBytes = heap.peakBytes();
      }
    }
    Form.Setup audit = audits ? fastest().audit : null;
    Answer full = audit == null ? Objects.requireNonNull(answer) : audit.prepare(session).call();
    return new Measurement(firstMillis, runMillis, heapBytes, tasks, full);
  }

  private Runner fastest() {
    return Collections.min(runners, Comparator.comparingDouble(runner -> runner.best));
  }

  private double time(Callable<Answer> query) throws Exception {
    long start = System.nanoTime();
    Answer next = query.call();
    double millis = (System.nanoTime() - start) / 1e6;
    check(next);
    if (Double.isNaN(firstMillis)) {
      firstMillis = millis;
    }
    return millis;
  }

  private void check(Answer next) {
    if (answer != null && !answer.matches(next)) {
      throw new IllegalStateException("Gave " + answer.rows() + ", then " + next.rows());
    }
    answer = next;
  }

  private static final class Runner {
    private final Callable<Answer> query;
    private final Form.@Nullable Setup audit;
    private double best = Double.POSITIVE_INFINITY;

    Runner(Callable<Answer> query, Form.@Nullable Setup audit) {
      this.query = query;
      this.audit = audit;
    }
  }
}
