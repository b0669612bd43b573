package dev.nestedparquet.spark.internal.exec;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.Serializable;
import org.apache.spark.util.Utils;

/**
 * A value that Spark collects or broadcasts, under whichever serializer the application has chosen.
 * Kryo cannot copy records, so the value always goes by Java's serialization.
 */
final class Parcel<T extends Serializable> implements Serializable, KryoSerializable {
  private static final long serialVersionUID = 1;

  private T value;

  Parcel(T value) {
    this.value = value;
  }

  T value() {
    return value;
  }

  @Override
  public void write(Kryo kryo, Output out) {
    byte[] bytes = Utils.serialize(value);
    out.writeInt(bytes.length);
    out.writeBytes(bytes);
  }

  @Override
  public void read(Kryo kryo, Input in) {
    value = Utils.deserialize(in.readBytes(in.readInt()), Parcel.class.getClassLoader());
  }
}
