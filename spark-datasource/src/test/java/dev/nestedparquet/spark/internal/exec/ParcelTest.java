package dev.nestedparquet.spark.internal.exec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.internal.batch.JoinTable;
import dev.nestedparquet.jointree.internal.batch.RowBuffer;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.SerializerInstance;
import org.junit.jupiter.api.Test;
import scala.reflect.ClassTag;

class ParcelTest {
  @Test
  void kryoCopiesAJoinTable() {
    Vector keys = new Vector(ScalarType.BIGINT, 2);
    keys.values()[1] = 7;
    JoinTable table =
        new JoinTable(
            List.of(new RowBuffer(List.of(keys, keys), 2)),
            List.of(ScalarType.BIGINT, ScalarType.BIGINT),
            1,
            false);
    SerializerInstance kryo = new KryoSerializer(new SparkConf()).newInstance();
    ClassTag<Parcel<JoinTable>> tag = ClassTag.apply(Parcel.class);

    JoinTable copy = kryo.deserialize(kryo.serialize(new Parcel<>(table), tag), tag).value();

    Vector found =
        new Vector(new FieldType.Struct(List.of(new Field("key", ScalarType.BIGINT))), 2);
    copy.bind(List.of(keys), found).run(2);
    assertThat(found.field(0).values()).containsExactly(0, 7);
  }
}
