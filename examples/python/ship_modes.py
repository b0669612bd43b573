"""Counts the items of urgent orders by the way they were shipped. It is a plain PySpark job.

Usage: spark-submit ship_modes.py CUSTOMERS_PARQUET
"""

import sys

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()

modes = (
    spark.read.parquet(sys.argv[1])
    .select(F.explode("orders").alias("order"))
    .where(F.col("order.o_orderpriority") == "1-URGENT")
    .select(F.explode("order.lineitems").alias("item"))
    .groupBy("item.l_shipmode")
    .count()
    .orderBy("l_shipmode")
)
modes.explain()
modes.show()
