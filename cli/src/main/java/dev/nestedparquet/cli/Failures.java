package dev.nestedparquet.cli;

import dev.nestedparquet.nrc.ProgramException;
import dev.nestedparquet.schema.NestedParquetException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayList;
import java.util.List;

/** Finds, among a failure's causes, the one that tells the user most. */
final class Failures {

  private Failures() {}

  static boolean isClosedPipe(Throwable failure) {
    return causes(failure).stream()
        .anyMatch(cause -> cause instanceof Output.WriteFailure write && write.isClosedPipe());
  }

  static String message(Throwable failure) {
    List<Throwable> causes = causes(failure);
    if (causes.stream().anyMatch(OutOfMemoryError.class::isInstance)) {
      return "Out of memory in a heap of %d MB. Set a larger one, as in NPQ_JAVA_OPTS=-Xmx8g."
          .formatted(Runtime.getRuntime().maxMemory() >> 20);
    }
    for (Class<?> ready :
        List.of(
            NestedParquetException.class,
            ProgramException.class,
            Output.WriteFailure.class,
            CommandException.class)) {
      for (Throwable cause : causes) {
        if (ready.isInstance(cause)) {
          return String.valueOf(cause.getMessage()).strip();
        }
      }
    }
    Throwable root = causes.get(causes.size() - 1);
    return root instanceof IOException io
        ? describe(io)
        : "Unexpected " + root + ". Add --stack-trace to see where.";
  }

  /** The failure, then its cause, and so on. */
  static List<Throwable> causes(Throwable failure) {
    List<Throwable> causes = new ArrayList<>();
    for (Throwable next = failure; next != null && !causes.contains(next); next = next.getCause()) {
      causes.add(next);
    }
    return causes;
  }

  /** Adds the reason to those exceptions whose message is only a path. */
  static String describe(IOException failure) {
    String message = failure.getMessage();
    if (failure instanceof FileAlreadyExistsException) {
      return message + " exists. Add --overwrite to replace it.";
    } else if (failure instanceof NoSuchFileException) {
      return message + ": no such file or folder";
    } else if (failure instanceof AccessDeniedException) {
      return message + ": permission denied";
    } else if (failure instanceof NotDirectoryException) {
      return message + " is not a folder.";
    }
    return message == null ? failure.toString() : message;
  }
}
