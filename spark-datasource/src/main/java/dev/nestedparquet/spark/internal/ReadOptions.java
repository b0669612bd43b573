package dev.nestedparquet.spark.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.Relations;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.Node;
import dev.nestedparquet.schema.internal.spelling.Suggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The options of one read. Their names may be in any case. */
public final class ReadOptions {
  public static final String PATH = "path";
  private static final String PATHS = "paths";
  private static final String NODE = "node";
  private static final String FLATTEN = "flatten";
  private static final String OUTER = "outer";
  private static final String KEY_PREFIX = "keyPrefix";
  static final String BATCH_SIZE = "batchSize";
  private static final String PUSHDOWN = "pushdown";

  static final String MERGE_SCHEMA = "mergeSchema";
  static final String IGNORE_CORRUPT_FILES = "ignoreCorruptFiles";
  static final String IGNORE_MISSING_FILES = "ignoreMissingFiles";
  static final String DATETIME_REBASE_MODE = "datetimeRebaseMode";
  static final String INT96_REBASE_MODE = "int96RebaseMode";

  /** Ours, and those of Spark's Parquet reader, file listing and time travel. */
  public static final List<String> NAMES =
      List.of(
          PATH,
          PATHS,
          NODE,
          FLATTEN,
          OUTER,
          KEY_PREFIX,
          BATCH_SIZE,
          PUSHDOWN,
          MERGE_SCHEMA,
          IGNORE_CORRUPT_FILES,
          IGNORE_MISSING_FILES,
          DATETIME_REBASE_MODE,
          INT96_REBASE_MODE,
          "basePath",
          "modifiedBefore",
          "modifiedAfter",
          "timeZone",
          "pathGlobFilter",
          "recursiveFileLookup",
          "versionAsOf",
          "timestampAsOf");

  private static final int MAX_BATCH_SIZE = 1 << 20;
  private static final int TYPO_DISTANCE = 2;

  /** Work that the scan can take over from Spark. No choice of them changes a result. */
  public enum Pushdown {
    FILTERS,
    SKIPPING,
    AGGREGATES,
    LIMIT;

    String optionValue() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final CaseInsensitiveStringMap options;

  public ReadOptions(Map<String, String> given) {
    options = new CaseInsensitiveStringMap(given);
    // Other options go to Hadoop or come from a catalog, so only what looks like a slip of ours can
    // be refused.
    for (String name : given.keySet()) {
      int distance = distance(name);
      if (distance > 0 && distance <= TYPO_DISTANCE && !name.equals(TableCatalog.PROP_OWNER)) {
        throw new NestedParquetException(Suggestions.unknown("option", name, NAMES));
      }
    }
  }

  /** Options that were given to Spark's reader, without any that could be taken for one of ours. */
  static Map<String, String> withoutOurs(Map<String, String> options) {
    List<String> shared =
        List.of(
            MERGE_SCHEMA,
            IGNORE_CORRUPT_FILES,
            IGNORE_MISSING_FILES,
            DATETIME_REBASE_MODE,
            INT96_REBASE_MODE);
    Map<String, String> kept = new HashMap<>(options);
    kept.keySet()
        .removeIf(
            name ->
                distance(name) <= TYPO_DISTANCE
                    && shared.stream().noneMatch(name::equalsIgnoreCase));
    return kept;
  }

  /** The options that bear on the files, whichever relation of them is read. */
  public static Map<String, String> withoutRelation(Map<String, String> options) {
    Map<String, String> kept = new HashMap<>(options);
    kept.keySet()
        .removeIf(
            name ->
                Stream.of(PATH, PATHS, NODE, FLATTEN, OUTER, KEY_PREFIX)
                    .anyMatch(name::equalsIgnoreCase));
    return kept;
  }

  private static int distance(String name) {
    return NAMES.stream().mapToInt(known -> Suggestions.distance(name, known)).min().orElseThrow();
  }

  public List<String> paths() {
    List<String> paths = new ArrayList<>();
    if (options.containsKey(PATHS)) {
      try {
        paths.addAll(List.of(new ObjectMapper().readValue(options.get(PATHS), String[].class)));
      } catch (JsonProcessingException e) {
        throw new NestedParquetException("The option paths must be a JSON array of strings.", e);
      }
    }
    if (options.containsKey(PATH)) {
      paths.add(options.get(PATH));
    }
    return paths;
  }

  /** The relation that the options choose: the root, unless they name a node or a flattening. */
  public Relation relation(Node root) {
    JoinKind join = join();
    if (options.containsKey(FLATTEN)) {
      if (options.containsKey(NODE)) {
        throw new NestedParquetException("Give the option node or the option flatten, not both.");
      }
      return Relations.flatten(root, root.findAll(options.get(FLATTEN)), join, keyPrefix());
    }
    if (join == JoinKind.OUTER) {
      throw new NestedParquetException("The option outer needs the option flatten.");
    }
    return Relations.node(root.find(FieldPath.parse(options.getOrDefault(NODE, ""))), keyPrefix());
  }

  public boolean choosesRelation() {
    return options.containsKey(NODE) || options.containsKey(FLATTEN);
  }

  public void requireNoRelation() {
    if (choosesRelation() || options.containsKey(OUTER)) {
      throw new NestedParquetException(
          "The options node, flatten and outer choose one relation; call the method for it instead.");
    }
  }

  public JoinKind join() {
    return flag(OUTER, false) ? JoinKind.OUTER : JoinKind.INNER;
  }

  public String keyPrefix() {
    return options.getOrDefault(KEY_PREFIX, Relations.DEFAULT_KEY_PREFIX);
  }

  Set<Pushdown> pushdowns() {
    if (!options.containsKey(PUSHDOWN)) {
      return Set.of(Pushdown.values());
    }
    List<String> known =
        Stream.concat(Stream.of(Pushdown.values()).map(Pushdown::optionValue), Stream.of("none"))
            .toList();
    Set<String> wanted = new HashSet<>();
    for (String word : options.get(PUSHDOWN).split(",", -1)) {
      wanted.add(oneOf(PUSHDOWN, word, known));
    }
    return Stream.of(Pushdown.values())
        .filter(pushdown -> wanted.contains(pushdown.optionValue()))
        .collect(Collectors.toUnmodifiableSet());
  }

  int batchSize() {
    String text =
        options
            .getOrDefault(BATCH_SIZE, Integer.toString(ScanSettings.DEFAULT.batchSize()))
            .strip();
    int size = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : 0;
    if (size < 1 || size > MAX_BATCH_SIZE) {
      throw new NestedParquetException(
          "The option batchSize must be from 1 to %d, not '%s'.".formatted(MAX_BATCH_SIZE, text));
    }
    return size;
  }

  String choice(String name, String otherwise, List<String> known) {
    return oneOf(name, options.getOrDefault(name, otherwise), known);
  }

  boolean flag(String name, boolean otherwise) {
    return options.containsKey(name)
        ? Boolean.parseBoolean(oneOf(name, options.get(name), List.of("true", "false")))
        : otherwise;
  }

  private static String oneOf(String option, String value, List<String> known) {
    String word = value.strip().toLowerCase(Locale.ROOT);
    if (!known.contains(word)) {
      throw new NestedParquetException(
          Suggestions.unknown("value of the option " + option + ",", value, known));
    }
    return word;
  }
}
