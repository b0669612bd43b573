package dev.nestedparquet.bridge.internal.input;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.nestedparquet.bridge.internal.catalyst.LanguageTypes;
import dev.nestedparquet.bridge.internal.catalyst.Sessions;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.shred.Shredding;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A stored shredded result. The manifest has the format's version, the result's type, and from
 * version 2 on the bags that are nested. Each other bag in that type, counted depth first from 0,
 * has a folder of Parquet files named by its number.
 */
public final class StoredFolder {
  private static final String MANIFEST = "_shredded.json";
  private static final int FIRST_VERSION = 1;
  private static final int VERSION = 2;
  private static final ObjectMapper JSON = new ObjectMapper();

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
    // The oldest version that can hold it, so that as many releases as possible can read it.
    boolean whole = shredding.nested().isEmpty();
    ObjectNode manifest =
        JSON.createObjectNode().put("formatVersion", whole ? FIRST_VERSION : VERSION);
    manifest.set("type", toJson(shredding.type()));
    if (!whole) {
      manifest.set(
          "nested",
          JSON.valueToTree(
              Shredding.whole(shredding.type()).relations().keySet().stream()
                  .filter(shredding.nested()::contains)
                  .toList()));
    }
    try (OutputStream out = folder.getFileSystem(hadoop).create(new Path(folder, MANIFEST))) {
      out.write(JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(manifest));
    }
  }

  /** The result that is stored at the path, if that is such a folder. */
  static Optional<Input> open(Sessions sessions, String path) {
    Path folder = new Path(path);
    try {
      FileSystem files = folder.getFileSystem(sessions.hadoop());
      if (!files.exists(new Path(folder, MANIFEST))) {
        return Optional.empty();
      }
      Shredding shredding = readManifest(files, folder);
      Map<List<String>, Dataset<Row>> relations = new LinkedHashMap<>();
      Map<List<String>, Type.Tuple> columns = new LinkedHashMap<>();
      for (Map.Entry<List<String>, Type.Bag> bag : shredding.relations().entrySet()) {
        Path relation = relation(folder, relations.size());
        if (!files.exists(relation)) {
          throw damaged(folder, relation.getName() + " is missing");
        }
        Dataset<Row> rows = sessions.main().read().parquet(relation.toString());
        Optional<Type.Tuple> found =
            shredding.columns(bag.getKey(), LanguageTypes.tupleOf(rows.schema()));
        if (found.isEmpty()) {
          throw damaged(folder, relation.getName() + " does not hold " + bag.getValue());
        }
        relations.put(bag.getKey(), rows);
        columns.put(bag.getKey(), found.get());
      }
      return Optional.of(
          new ShreddedInput(shredding, columns, localities -> relations, RowIds.BY_PLACE));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + path + ": " + e.getMessage(), e);
    }
  }

  private static Shredding readManifest(FileSystem files, Path folder) throws IOException {
    try (InputStream in = files.open(new Path(folder, MANIFEST))) {
      JsonNode manifest = JSON.readTree(in);
      int version = manifest.path("formatVersion").asInt();
      if (version > VERSION) {
        throw new NestedParquetException(
            Code.UNSUPPORTED,
            "%s has format version %d, and this release reads only up to version %d. Upgrade nested-parquet."
                .formatted(folder, version, VERSION));
      }
      if (version >= FIRST_VERSION
          && fromJson(manifest.path("type")) instanceof Type.Bag bag
          && bag.element() instanceof Type.Tuple) {
        return new Shredding(bag, nestedBags(manifest.path("nested"), bag));
      }
      throw damaged(folder, MANIFEST + " lacks a format version or the type of a table");
    } catch (JacksonException | IllegalArgumentException e) {
      throw damaged(folder, MANIFEST + " is malformed: " + e.getMessage());
    }
  }

  private static Set<List<String>> nestedBags(JsonNode paths, Type.Bag type) {
    Set<List<String>> nested = new HashSet<>();
    for (JsonNode path : paths) {
      List<String> names = new ArrayList<>();
      path.forEach(name -> names.add(name.asText()));
      if (names.isEmpty() || !Shredding.whole(type).relations().containsKey(names)) {
        throw new IllegalArgumentException(path + " is not the path of an inner bag");
      }
      nested.add(names);
    }
    return nested;
  }

  private static Path relation(Path folder, int number) {
    return new Path(folder, "bag-" + number);
  }

  private static NestedParquetException damaged(Path folder, String fault) {
    return new NestedParquetException(
        Code.CORRUPT_FILE, "The shredded result " + folder + " is damaged: " + fault);
  }

  private static JsonNode toJson(Type type) {
    ObjectNode node = JSON.createObjectNode();
    if (type instanceof Type.Bag bag) {
      node.put("kind", "bag").put("ordered", bag.ordered()).set("element", toJson(bag.element()));
    } else if (type instanceof Type.Tuple tuple) {
      ArrayNode fields = node.put("kind", "tuple").putArray("fields");
      for (Type.Field field : tuple.fields()) {
        fields.addObject().put("name", field.name()).set("type", toJson(field.type()));
      }
    } else if (type instanceof Type.Decimal decimal) {
      node.put("kind", "decimal")
          .put("precision", decimal.precision())
          .put("scale", decimal.scale());
    } else {
      node.put("kind", type.toString());
    }
    return node;
  }

  private static Type fromJson(JsonNode node) {
    String kind = node.required("kind").asText();
    return switch (kind) {
      case "bag" ->
          new Type.Bag(fromJson(node.required("element")), node.required("ordered").asBoolean());
      case "tuple" -> {
        List<Type.Field> fields = new ArrayList<>();
        for (JsonNode field : node.required("fields")) {
          fields.add(Type.field(field.required("name").asText(), fromJson(field.required("type"))));
        }
        yield new Type.Tuple(fields);
      }
      case "decimal" ->
          new Type.Decimal(node.required("precision").asInt(), node.required("scale").asInt());
      default -> Type.Primitive.valueOf(kind.toUpperCase(Locale.ROOT));
    };
  }
}
