"""Jobs that know nothing of us run in our scan, and give the rows of Spark's own."""

import pandas
import pytest
from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F

REWRITE = "spark.nestedParquet.rewrite.enabled"


def items(orders):
    return orders.select("id", F.explode("items").alias("item"))


def explode_twice(orders):
    return items(orders).select("id", "item.sku", F.posexplode_outer("item.tags"))


def aggregate(orders):
    return items(orders).where(F.col("item.quantity") > 3).groupBy("item.sku").agg(F.sum("item.quantity"), F.count("*"))


def lambdas_and_lookups(orders):
    large = F.filter("items", lambda item: item.quantity > 10)
    return orders.select(
        F.transform(large, lambda item: F.upper(item.sku)), F.try_element_at("notes", F.lit("channel"))
    )


def window(orders):
    return items(orders).select("id", F.sum("item.quantity").over(Window.partitionBy("item.sku").orderBy("id")))


def python_udf_of_a_list(orders):
    describe = F.udf(lambda items: repr(items), "string", useArrow=False)
    return orders.select("id", describe("items"))


def python_udf_in_a_filter(orders):
    is_odd = F.udf(lambda quantity: quantity is not None and quantity % 2 == 1, "boolean", useArrow=False)
    return items(orders).where(is_odd("item.quantity"))


def arrow_udf_of_a_list(orders):
    join = F.udf(lambda tags: None if tags is None else "/".join(tags), "string", useArrow=True)
    return items(orders).select("id", join("item.tags"))


def pandas_udf(orders):
    @F.pandas_udf("string")
    def shout(skus: pandas.Series) -> pandas.Series:
        return skus.str.upper()

    return items(orders).select("id", shout("item.sku"))


def apply_in_pandas(orders):
    flat = items(orders).select("item.sku", "item.quantity").dropna()
    return flat.groupBy("sku").applyInPandas(lambda rows: rows.nlargest(1, "quantity"), flat.schema)


def map_in_arrow(orders):
    return orders.mapInArrow(lambda batches: batches, orders.schema)


@pytest.fixture
def off_and_on(spark, orders_path):
    """Gives the results of a job with the rewrite off and on, having checked whose scan each used."""

    def run(job, action):
        for rewrite in (False, True):
            spark.conf.set(REWRITE, rewrite)
            frame = job(spark.read.parquet(orders_path))
            assert ("Scan nested-parquet" in frame._jdf.queryExecution().executedPlan().toString()) == rewrite
            yield action(frame)

    yield run
    spark.conf.unset(REWRITE)


@pytest.mark.parametrize(
    "job",
    [
        explode_twice,
        aggregate,
        lambdas_and_lookups,
        window,
        python_udf_of_a_list,
        python_udf_in_a_filter,
        arrow_udf_of_a_list,
        pandas_udf,
        apply_in_pandas,
        map_in_arrow,
    ],
)
def test_a_job_gives_sparks_rows(off_and_on, job):
    sparks, ours = off_and_on(job, lambda frame: (frame.schema, sorted(map(repr, frame.collect()))))

    assert sparks[1]
    assert ours == sparks


@pytest.mark.parametrize("arrow", [False, True])
def test_to_pandas_gives_sparks_frame(spark, off_and_on, arrow):
    spark.conf.set("spark.sql.execution.arrow.pyspark.enabled", arrow)
    spark.conf.set("spark.sql.execution.arrow.pyspark.fallback.enabled", False)

    sparks, ours = off_and_on(
        lambda orders: items(orders).select("id", "item.*"), lambda frame: frame.toPandas().to_json()
    )

    assert ours == sparks


@pytest.mark.skipif(not hasattr(DataFrame, "toArrow"), reason="PySpark has it from 4.0 on")
def test_to_arrow_gives_the_records_that_were_written(off_and_on, orders):
    _, ours = off_and_on(lambda frame: frame, lambda frame: frame.toArrow().to_pylist())

    assert ours == orders
