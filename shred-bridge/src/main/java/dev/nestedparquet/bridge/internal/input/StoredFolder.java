package dev.nestedparquet.bridge.internal.input;

import static dev.nestedparquet.bridge.internal.input.FileList.damaged;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nestedparquet.bridge.internal.catalyst.LanguageTypes;
import dev.nestedparquet.bridge.internal.catalyst.Sessions;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.shred.Shredding;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A stored shredded result: a manifest, and a folder of Parquet files for each bag that is not kept
 * nested. These are named by their numbers, counted depth first through the type from 0.
 */
public final class StoredFolder {
  static final String MANIFEST = "_shredded.json";

  /** The option that tells, in the plan of a relation, which result it belongs to. */
  static final String FOLDER_OPTION = "storedResult";

  private static final String RELATION = "bag-";

  private StoredFolder() {}

  public static void write(
      Configuration hadoop,
      Path folder,
      Shredding shredding,
      Map<List<String>, Dataset<Row>> relations)
      throws IOException {
    List<List<String>> paths = List.copyOf(shredding.relations().keySet());
    for (int i = 0; i < paths.size(); i++) {
      Objects.requireNonNull(relations.get(paths.get(i)))
          .write()
          .parquet(relation(folder, i).toString());
    }
    FileSystem files = folder.getFileSystem(hadoop);
    ShreddedManifest manifest =
        new ShreddedManifest(shredding, Optional.of(FileList.visible(files, folder)));
    Manifests.write(files, new Path(folder, MANIFEST), manifest.toJson());
  }

  /** Whether the folder holds a stored result. Fails if it has nothing but the relations of one. */
  static boolean isAt(FileSystem files, Path folder) throws IOException {
    if (files.exists(new Path(folder, MANIFEST))) {
      return true;
    } else if (files.exists(relation(folder, 0))
        && FileList.visible(files, folder).names().stream()
            .allMatch(name -> name.matches(RELATION + "\\d+/.*"))) {
      throw damaged(folder, MANIFEST + " is missing");
    }
    return false;
  }

  static boolean isRelation(String name) {
    return name.matches(RELATION + "\\d+");
  }

  static Input open(Sessions sessions, FileSystem files, Path folder) throws IOException {
    ShreddedManifest manifest = readManifest(files, folder);
    if (manifest.files().isPresent()) {
      manifest.files().get().requireIn(files, folder);
    }
    Shredding shredding = manifest.shredding();
    Map<String, String> options = readOptions(folder, manifest);
    Map<List<String>, Dataset<Row>> relations = new LinkedHashMap<>();
    Map<List<String>, Type.Tuple> columns = new LinkedHashMap<>();
    for (Map.Entry<List<String>, Type.Bag> bag : shredding.relations().entrySet()) {
      Path relation = relation(folder, relations.size());
      if (!files.exists(relation)) {
        throw damaged(folder, relation.getName() + " is missing");
      }
      Dataset<Row> rows =
          sessions.main().read().options(options).parquet(PathInputs.globFor(relation));
      Optional<Type.Tuple> found =
          shredding.columns(bag.getKey(), LanguageTypes.tupleOf(rows.schema()));
      if (found.isEmpty()) {
        throw damaged(folder, relation.getName() + " does not hold " + bag.getValue());
      }
      relations.put(bag.getKey(), rows);
      columns.put(bag.getKey(), found.get());
    }
    // Each relation was listed by itself, and the labels of two results do not fit together.
    if (!readManifest(files, folder).equals(manifest)) {
      throw new NestedParquetException(
          Code.CHANGED_FILE, folder + " was replaced while it was opened. Open it again.");
    }
    return new ShreddedInput(shredding, columns, localities -> relations, RowIds.BY_PLACE);
  }

  /**
   * A file that is passed over would silently empty some bags. And Spark's cache compares paths and
   * options, but not files, so a hash of those keeps it from giving an earlier result's rows.
   */
  private static Map<String, String> readOptions(Path folder, ShreddedManifest manifest) {
    UUID hash = UUID.nameUUIDFromBytes(manifest.toJson().toString().getBytes(UTF_8));
    return Map.ofEntries(
        Map.entry("ignoreMissingFiles", "false"),
        Map.entry("ignoreCorruptFiles", "false"),
        Map.entry("storedResultHash", hash.toString()),
        Map.entry(FOLDER_OPTION, folder.toString()));
  }

  private static ShreddedManifest readManifest(FileSystem files, Path folder) throws IOException {
    return Manifests.read(
        files, new Path(folder, MANIFEST), json -> ShreddedManifest.parse(json, folder));
  }

  private static Path relation(Path folder, int number) {
    return new Path(folder, RELATION + number);
  }
}
