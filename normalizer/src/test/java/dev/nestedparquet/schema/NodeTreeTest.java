package dev.nestedparquet.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.schema.internal.FieldLayout;
import dev.nestedparquet.schema.internal.FileSchema;
import dev.nestedparquet.schema.internal.TypeOptions;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodeTreeTest {
  private static MessageType message(String fields) {
    return MessageTypeParser.parseMessageType("message m { " + fields + " }");
  }

  private static FileSchema normalize(String fields) {
    ParquetMetadata footer =
        new ParquetMetadata(new FileMetaData(message(fields), Map.of(), "test"), List.of());
    return FileSchema.of(
        new ParquetMetadataConverter().toParquetMetadata(1, footer).getSchema(),
        TypeOptions.DEFAULT);
  }

  /**
   * The last column has the levels at which `a` is not null, has an element, and that is not null.
   */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          standard        | optional group a (LIST) { repeated group list { optional int32 element; } } | list<int> | 1 2 3
          required        | required group a (LIST) { repeated group list { required int32 element; } } | list<int> | 0 1 1
          Hive            | optional group a (LIST) { repeated group bag { optional int32 array_element; } } | list<int> | 1 2 3
          two levels      | optional group a (LIST) { repeated int32 element; } | list<int> | 1 2 2
          two fields      | optional group a (LIST) { repeated group element { required int32 x; optional int32 y; } } | list<struct<x: int, y: int>> | 1 2 2
          Avro            | optional group a (LIST) { repeated group array { required int32 x; } } | list<struct<x: int>> | 1 2 2
          Thrift          | optional group a (LIST) { repeated group a_tuple { required int32 x; } } | list<struct<x: int>> | 1 2 2
          another's tuple | optional group a (LIST) { repeated group b_tuple { required int32 x; } } | list<int> | 1 2 2
          Avro, nested    | optional group a (LIST) { repeated group array (LIST) { repeated int32 array; } } | list<list<int>> | 1 2 2
          repeated inside | optional group a (LIST) { repeated group list { repeated int32 x; } } | list<struct<x: list<int>>> | 1 2 2
          Protobuf        | repeated int32 a; | list<int> | 0 1 1
          Protobuf groups | repeated group a { repeated int64 x; } | list<struct<x: list<bigint>>> | 0 1 1
          field `element` | optional group a (LIST) { repeated group list { optional group element { optional int32 element; } } } | list<struct<element: int>> | 1 2 3
          map             | optional group a (MAP) { repeated group key_value { required binary key (UTF8); optional int32 value; } } | map<string, int> | 1 2 2
          other names     | optional group a (MAP) { repeated group map (MAP_KEY_VALUE) { required int32 k; required double v; } } | map<int, double> | 1 2 2
          MAP_KEY_VALUE   | optional group a (MAP_KEY_VALUE) { repeated group map { required int32 key; optional int32 value; } } | map<int, int> | 1 2 2
          only keys       | optional group a (MAP) { repeated group key_value { required int32 key; } } | map<int> | 1 2 2
          no list at all  | optional group a (LIST) { optional int32 x; } | struct<x: int> | 1 1 1
          """)
  void followsTheListAndMapRules(String form, String fields, String type, String levels) {
    FileSchema schema = normalize(fields);
    FieldLayout layout = schema.find(FieldPath.of("a"));

    assertThat(layout.type()).as(form).hasToString(type);
    assertThat(layout.presentAt() + " " + layout.rowAt() + " " + layout.elementAt())
        .isEqualTo(levels);
    assertThat(
            schema.leaves().stream()
                .map(leaf -> List.of(leaf.maxRepetition(), leaf.maxDefinition())))
        .isEqualTo(
            message(fields).getColumns().stream()
                .map(
                    column ->
                        List.of(column.getMaxRepetitionLevel(), column.getMaxDefinitionLevel()))
                .toList());
  }

  private static final Node ROOT =
      Node.root(
          normalize(
                  """
                  required int32 id;
                  optional group meta { optional int32 size; repeated int32 tags; }
                  optional group hollow { repeated group posts { repeated group comments { optional int32 by; } } }
                  optional group matrix (LIST) { repeated group array (LIST) { repeated int32 array; } }
                  """)
              .recordType());

  @Test
  void listsAreNodesAndLeaveTheirStructs() {
    assertThat(
            ROOT.subtree().stream().map(node -> node.level() + " " + node + " " + node.columns()))
        .containsExactly(
            "0 <root> [id: int, meta: struct<size: int>]",
            "1 meta.tags [value: int]",
            "1 hollow.posts []",
            "2 hollow.posts.comments [by: int]",
            "1 matrix []",
            "2 matrix.value [value: int]");
  }

  @ParameterizedTest
  @CsvSource({"matrx, matrix", "comments, hollow.posts.comments", "META.Tags, meta.tags"})
  void anUnknownNodeNamesTheNearest(String wanted, String nearest) {
    assertThatThrownBy(() -> ROOT.find(FieldPath.parse(wanted)))
        .hasMessage("Unknown node '%s'. Did you mean '%s'?", wanted, nearest);
  }
}
