package dev.nestedparquet.bridge.internal.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.shred.Shredding;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/**
 * What a stored shredded result says of itself: the format's version, its type, and from version 2
 * on the bags that are nested.
 *
 * @param files absent in results of earlier releases, whose readers pass over it
 */
record ShreddedManifest(Shredding shredding, Optional<FileList> files) {
  private static final int FIRST_VERSION = 1;
  private static final int VERSION = 2;

  /** In the oldest version that can hold it, so that as many releases as possible can read it. */
  JsonNode toJson() {
    boolean whole = shredding.nested().isEmpty();
    ObjectNode manifest = Manifests.create().put("formatVersion", whole ? FIRST_VERSION : VERSION);
    manifest.set("type", toJson(shredding.type()));
    if (!whole) {
      ArrayNode nested = manifest.putArray("nested");
      Shredding.whole(shredding.type()).relations().keySet().stream()
          .filter(shredding.nested()::contains)
          .forEach(path -> path.forEach(nested.addArray()::add));
    }
    files.ifPresent(list -> Manifests.putFiles(manifest, list));
    return manifest;
  }

  static ShreddedManifest parse(JsonNode manifest, Path folder) {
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
      return new ShreddedManifest(
          new Shredding(bag, nestedBags(manifest.path("nested"), bag)),
          manifest.has(Manifests.FILES)
              ? Optional.of(Manifests.files(manifest))
              : Optional.empty());
    }
    throw new IllegalArgumentException("it lacks a format version or the type of a table");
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

  private static JsonNode toJson(Type type) {
    ObjectNode node = Manifests.create();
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
      default ->
          Arrays.stream(Type.Primitive.values())
              .filter(type -> type.name().equalsIgnoreCase(kind))
              .findFirst()
              .orElseThrow(() -> new IllegalArgumentException("'" + kind + "' is no kind of type"));
    };
  }
}
