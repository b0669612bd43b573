"""The data source, nested(...) and nrc(...), held against loops over the records that were written."""

import datetime
from collections import Counter

import pyarrow
import pyarrow.parquet
import pytest
from py4j.protocol import Py4JJavaError


def items_of(order):
    return [item for item in order["items"] or [] if item]


def test_keys_join_a_node_to_its_parent(spark, orders, orders_path):
    root = spark.read.format("nested-parquet").load(orders_path)
    tags = spark.read.format("nested-parquet").option("node", "items.tags").load(orders_path)

    found = root.join(tags, root["_sk"] == tags["_ak0"]).select("id", "value", "_pos").collect()

    assert Counter(map(tuple, found)) == Counter(
        (order["id"], tag, position)
        for order in orders
        for item in items_of(order)
        for position, tag in enumerate(item["tags"])
    )


def test_a_time_of_day_reads_as_a_number_where_spark_has_no_such_type(spark, tmp_path):
    path = str(tmp_path / "times.parquet")
    pyarrow.parquet.write_table(pyarrow.table({"at": [datetime.time(0, 0, 2)]}), path)

    if spark.version < "4.1":
        with pytest.raises(Py4JJavaError, match="time of day"):
            spark.read.format("nested-parquet").load(path)
    assert spark.read.format("nested-parquet").schema("at bigint").load(path).first().at == 2_000_000


def test_nested_flattens_the_lists_that_a_statement_names(spark, orders, orders_path):
    found = spark.sql("SELECT items.tags.value, count(*) FROM nested(:path) GROUP BY 1", args={"path": orders_path})

    assert dict(found.collect()) == Counter(tag for order in orders for item in items_of(order) for tag in item["tags"])


def test_a_program_takes_parameters_and_gives_lists(spark, orders, orders_path):
    program = """
        select (id := o.id, skus := (select i.sku from i in o.items where i.quantity >= least order by i.sku))
        from o in Orders
    """

    found = spark.sql(
        "SELECT * FROM nrc(:program, Orders => :path, parameters => named_struct('least', :least))",
        args={"program": program, "path": orders_path, "least": 15},
    )

    assert dict(found.collect()) == {
        order["id"]: sorted(item["sku"] for item in items_of(order) if (item["quantity"] or 0) >= 15)
        for order in orders
    }


def test_a_mistake_in_a_program_reaches_python_with_its_message(spark, orders_path):
    arguments = {"program": "select o.itms from o in Orders", "path": orders_path}

    with pytest.raises(Py4JJavaError, match="unknown field 'itms'; did you mean 'items'"):
        spark.sql("SELECT * FROM nrc(:program, Orders => :path)", args=arguments)
