package dev.nestedparquet.jointree;

import dev.nestedparquet.jointree.internal.split.ManagedFolders;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The files that a Spark stream has committed to its folder. Its log has a file for each batch,
 * named by the batch's number, with a version and then a line of JSON for each data file. A batch
 * whose name ends in {@code .compact} repeats all before it.
 *
 * <p>The log has absolute paths. Only their last names are used, so that the folder can be moved.
 * Each task gives its files a random name, and is committed whole or not at all.
 */
final class StreamLog {
  private static final String COMPACT = ".compact";
  private static final Pattern BATCH = Pattern.compile("(\\d{1,18})(\\.compact)?");

  /** The path is a URI, and so has nothing that JSON would escape. */
  private static final Pattern FILE_NAME = Pattern.compile("\"path\"\\s*:\\s*\"[^\"]*/([^\"/]+)\"");

  private final Path folder;

  /** How many files of each name are yet to be found; a task writes one to each partition. */
  private final Map<String, Integer> awaited = new HashMap<>();

  StreamLog(LocalFolder stream) throws IOException {
    folder = stream.path();
    long compacted = -1;
    long latest = -1;
    for (String name : stream.list(ManagedFolders.STREAM_LOG)) {
      Matcher batch = BATCH.matcher(name);
      if (batch.matches()) {
        long number = Long.parseLong(batch.group(1));
        latest = Math.max(latest, number);
        compacted = name.endsWith(COMPACT) ? Math.max(compacted, number) : compacted;
      }
    }
    Path log = folder.resolve(ManagedFolders.STREAM_LOG);
    for (long number = Math.max(0, compacted); number <= latest; number++) {
      read(log.resolve(number + (number == compacted ? COMPACT : "")));
    }
  }

  private void read(Path batch) {
    try (BufferedReader lines = Files.newBufferedReader(batch)) {
      if (!"v1".equals(lines.readLine())) {
        throw ReadFailures.of(
            Code.UNSUPPORTED, batch.toString(), "it is no stream's log of version 1");
      }
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        Matcher entry = FILE_NAME.matcher(line);
        if (!entry.find()) {
          throw ReadFailures.of(Code.CORRUPT_FILE, batch.toString(), "an entry names no file");
        }
        awaited.merge(entry.group(1), 1, Integer::sum);
      }
    } catch (IOException e) {
      throw ReadFailures.of(batch.toString(), e);
    }
  }

  /** Whether a file that was found in the folder is committed. If so, it is ticked off. */
  boolean tickOff(Path file) {
    return awaited.computeIfPresent(String.valueOf(file.getFileName()), (name, left) -> left - 1)
        != null;
  }

  /** Fails if a committed file was not found. */
  void requireAllFound() {
    awaited.forEach(
        (name, left) -> {
          if (left > 0) {
            throw ReadFailures.of(
                Code.MISSING_FILE,
                folder.toString(),
                "the stream committed " + name + ", which is not there");
          }
        });
  }
}
