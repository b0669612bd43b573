package dev.nestedparquet.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One line on a terminal that shows how a long command is going, and is wiped at its end. */
final class Progress implements AutoCloseable {
  /** Set by bin/npq if standard error is a terminal, which Java cannot tell. */
  private static final String ON_TERMINAL = "npq.stderr.terminal";

  /** Set by bin/npq if results go to a terminal, or to a pipe whose reader may print on one. */
  private static final String RESULTS_SEEN = "npq.stdout.seen";

  private static final Duration QUIET = Duration.ofSeconds(2);
  private static final long REFRESH_MILLIS = 250;
  private static final String WIPE = "\r\033[K";

  /**
   * Wrapping is off, since a second line could not be wiped. The cursor goes back to the margin, so
   * that a warning replaces the line.
   */
  private static final String LINE = WIPE + "\033[?7l%d s: %s%s\033[?7h\r";

  private final PrintWriter terminal;
  private final Duration quiet;
  private final boolean sharedWithResults;
  private @Nullable ScheduledExecutorService timer;
  private long start;
  private String phase = "";
  private Supplier<String> status = () -> "";
  private boolean drawn;
  private boolean closed;

  /** Where results go, as far as the line is concerned. */
  enum Results {
    ON_THE_TERMINAL,
    ELSEWHERE
  }

  /** A line that appears once a command has worked for the quiet time. */
  Progress(PrintWriter terminal, Duration quiet, Results results) {
    this.terminal = terminal;
    this.quiet = quiet;
    this.sharedWithResults = results == Results.ON_THE_TERMINAL;
  }

  /** The line on standard error, if that is a terminal. */
  static Progress on(PrintWriter err) {
    if (!Boolean.getBoolean(ON_TERMINAL)) {
      return hidden();
    }
    Results results =
        Boolean.getBoolean(RESULTS_SEEN) ? Results.ON_THE_TERMINAL : Results.ELSEWHERE;
    Progress progress = new Progress(err, QUIET, results);
    Runtime.getRuntime().addShutdownHook(new Thread(progress::close)); // For Ctrl-C.
    return progress;
  }

  static Progress hidden() {
    Progress progress =
        new Progress(new PrintWriter(Writer.nullWriter()), QUIET, Results.ELSEWHERE);
    progress.close();
    return progress;
  }

  /** Shows this status from now on. Another thread asks for it. The first call starts the clock. */
  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the timer is shut down.
  synchronized void show(Supplier<String> status) {
    this.status = status;
    if (timer == null && !closed) {
      start = System.nanoTime();
      timer = Executors.newSingleThreadScheduledExecutor();
      timer.scheduleWithFixedDelay(
          this::draw, quiet.toMillis(), REFRESH_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  /** Names the step that the status belongs to. */
  synchronized void phase(String name) {
    phase = name + ", ";
  }

  synchronized void draw() {
    if (!closed) {
      long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
      terminal.print(String.format(Locale.ROOT, LINE, seconds, phase, status.get()));
      terminal.flush();
      drawn = true;
    }
  }

  /** Ends the display if results are about to appear on the same terminal. */
  void yieldToResults() {
    if (sharedWithResults) {
      close();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (timer != null) {
      timer.shutdownNow();
    }
    if (drawn) {
      terminal.print(WIPE);
      terminal.flush();
      drawn = false;
    }
  }
}
