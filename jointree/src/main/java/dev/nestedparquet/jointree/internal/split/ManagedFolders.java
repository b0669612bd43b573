package dev.nestedparquet.jointree.internal.split;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Warns where one listing takes files from a folder that a table format or a stream manages. There
 * a log says which files and rows count, and the files alone give other rows.
 */
public final class ManagedFolders {
  /** The logger that the warnings go to. */
  public static final String LOGGER = "dev.nestedparquet.folders";

  /** Where Spark's file sink keeps its log. */
  public static final String STREAM_LOG = "_spark_metadata";

  private static final String DELETED_ROWS = "deleted rows, and old versions of rows,";

  /** Bounds the requests for a tree of many folders. The files of a table share its top ones. */
  private static final int MAX_FOLDERS = 64;

  private static final int THREADS = 16;

  /** Who manages a folder, told by a subfolder. */
  private enum Manager {
    DELTA("_delta_log", "a Delta table", DELETED_ROWS),
    ICEBERG("metadata", "an Iceberg table", DELETED_ROWS),
    HUDI(".hoodie", "a Hudi table", DELETED_ROWS),
    STREAM(STREAM_LOG, "the output of a stream", "rows that were never committed");

    private final String marker;
    private final String description;
    private final String risk;

    Manager(String marker, String description, String risk) {
      this.marker = marker;
      this.description = description;
      this.risk = risk;
    }

    Optional<String> warning(Folder folder) {
      return manages(folder)
          ? Optional.of(
              "%s is %s, but is read as plain Parquet files, so %s may be returned."
                  .formatted(folder, description, risk))
          : Optional.empty();
    }

    private boolean manages(Folder folder) {
      try {
        return folder.hasSubfolder(marker)
            && (this != ICEBERG
                || folder.list(marker).stream().anyMatch(name -> name.contains(".metadata.json")));
      } catch (IOException unreadable) {
        // A user may well be allowed to read the data and not the folders above it.
        return false;
      }
    }
  }

  private final Consumer<String> warn;
  private final Set<Folder> seen = new HashSet<>();
  private final Set<Folder> followedStreams = new HashSet<>();

  public ManagedFolders(Consumer<String> warn) {
    this.warn = warn;
  }

  public static boolean isDeltaTable(Folder folder) {
    return Manager.DELTA.manages(folder);
  }

  public static boolean isIcebergTable(Folder folder) {
    return Manager.ICEBERG.manages(folder);
  }

  /** Notes a stream's folder whose log the listing follows, so that it needs no warning. */
  public void followsLogOf(Folder stream) {
    followedStreams.add(stream);
  }

  /** Looks at these folders and all above them, each once. Partition folders are passed over. */
  public void check(Collection<? extends Folder> folders) {
    List<Supplier<Optional<String>>> probes = new ArrayList<>();
    boolean remote = false;
    for (Folder start : folders) {
      if (seen.size() >= MAX_FOLDERS) {
        break;
      }
      remote |= start.isRemote();
      for (Folder folder = start; folder != null; folder = folder.parent()) {
        if (!folder.name().contains("=") && seen.add(folder)) {
          addProbes(folder, probes);
        }
      }
    }
    if (remote) {
      try (Workers workers = new Workers(THREADS)) {
        probes.stream()
            .map(probe -> workers.submit(probe::get))
            .toList()
            .forEach(answer -> Workers.await(answer).ifPresent(warn));
      }
    } else {
      probes.forEach(probe -> probe.get().ifPresent(warn));
    }
  }

  private void addProbes(Folder folder, List<Supplier<Optional<String>>> probes) {
    for (Manager manager : Manager.values()) {
      if (manager != Manager.STREAM || !followedStreams.contains(folder)) {
        probes.add(() -> manager.warning(folder));
      }
    }
  }
}
