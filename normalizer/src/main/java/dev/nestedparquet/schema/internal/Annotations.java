package dev.nestedparquet.schema.internal;

import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.LogicalTypes;
import org.apache.parquet.format.MicroSeconds;
import org.apache.parquet.format.MilliSeconds;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeType;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;

/** Gives the older converted types as the logical types that replaced them. */
final class Annotations {
  private Annotations() {}

  /** The annotation of a primitive field; no member of it is set if it has none that we know. */
  static LogicalType of(SchemaElement element) {
    // INTERVAL has no logical type, and parquet-java writes the null type beside it.
    if (element.isSetLogicalType()
        && element.getLogicalType().isSet()
        && element.getConverted_type() != ConvertedType.INTERVAL) {
      return element.getLogicalType();
    }
    if (!element.isSetConverted_type()) {
      return new LogicalType();
    }
    TimeUnit millis = TimeUnit.MILLIS(new MilliSeconds());
    TimeUnit micros = TimeUnit.MICROS(new MicroSeconds());
    return switch (element.getConverted_type()) {
      case UTF8, ENUM, JSON -> LogicalTypes.UTF8;
      case BSON -> LogicalTypes.BSON;
      case DECIMAL -> LogicalTypes.DECIMAL(element.getScale(), element.getPrecision());
      case DATE -> LogicalTypes.DATE;
      case TIME_MILLIS -> LogicalType.TIME(new TimeType(true, millis));
      case TIME_MICROS -> LogicalType.TIME(new TimeType(true, micros));
      case TIMESTAMP_MILLIS -> LogicalType.TIMESTAMP(new TimestampType(true, millis));
      case TIMESTAMP_MICROS -> LogicalType.TIMESTAMP(new TimestampType(true, micros));
      case INT_8 -> LogicalTypes.INT_8;
      case INT_16 -> LogicalTypes.INT_16;
      case UINT_8 -> LogicalTypes.UINT_8;
      case UINT_16 -> LogicalTypes.UINT_16;
      case UINT_32 -> LogicalTypes.UINT_32;
      case UINT_64 -> LogicalTypes.UINT_64;
      case INT_32, INT_64, INTERVAL, LIST, MAP, MAP_KEY_VALUE -> new LogicalType();
    };
  }
}
