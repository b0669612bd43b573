package dev.nestedparquet.bridge.internal.input;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The JSON file that describes a result's folder, and the list of files in it. */
final class Manifests {
  static final String FILES = "files";
  private static final ObjectMapper JSON = new ObjectMapper();

  private Manifests() {}

  static ObjectNode create() {
    return JSON.createObjectNode();
  }

  static void write(FileSystem files, Path path, JsonNode manifest) throws IOException {
    try (OutputStream out = files.create(path)) {
      out.write(JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(manifest));
    }
  }

  /**
   * Reads a manifest.
   *
   * @param parser throws an {@link IllegalArgumentException} where the content is malformed
   */
  static <T> T read(FileSystem files, Path path, Function<JsonNode, T> parser) throws IOException {
    try (InputStream in = files.open(path)) {
      return parser.apply(JSON.readTree(in));
    } catch (JacksonException | IllegalArgumentException e) {
      String fault =
          e instanceof JacksonException json ? json.getOriginalMessage() : e.getMessage();
      throw FileList.damaged(path.getParent(), path.getName() + " is malformed: " + fault);
    }
  }

  static void putFiles(ObjectNode manifest, FileList list) {
    list.sizes().forEach(manifest.putObject(FILES)::put);
  }

  static FileList files(JsonNode manifest) {
    JsonNode listed = manifest.path(FILES);
    if (!listed.isObject()) {
      throw new IllegalArgumentException("it does not list the files");
    }
    SortedMap<String, Long> sizes = new TreeMap<>();
    for (var file : listed.properties()) {
      if (!file.getValue().canConvertToExactIntegral()) {
        throw new IllegalArgumentException(file.getKey() + " has no size");
      }
      sizes.put(file.getKey(), file.getValue().asLong());
    }
    return new FileList(sizes);
  }
}
