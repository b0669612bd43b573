"""One Spark session for all tests, which gets the runtime jar as `--packages` does. Run them with .ci/python."""

import os
import random
from pathlib import Path

import pyarrow
import pyarrow.parquet
import pytest
from pyspark.sql import SparkSession

from pages import ARTIFACT, ROOT, VERSION

# Spark adds the repository that it is given to this empty chain, and so asks no other.
IVY_SETTINGS = (
    '<ivysettings><settings defaultResolver="none"/><resolvers><chain name="none"/></resolvers></ivysettings>'
)


@pytest.fixture(scope="session")
def repository():
    """A folder that `mvn deploy` has filled."""
    return Path(os.environ["NESTED_PARQUET_REPOSITORY"])


@pytest.fixture(scope="session")
def checkout(tmp_path_factory):
    """The working folder. It looks like the project's root, but what the manual's commands write stays out of that."""
    folder = tmp_path_factory.mktemp("checkout")
    for name in ("bin", "datasets", "examples", "runtime"):
        (folder / name).symlink_to(ROOT / name)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        yield folder


@pytest.fixture(scope="session")
def spark(repository, checkout, tmp_path_factory):
    ivy = tmp_path_factory.mktemp("ivy")
    (ivy / "settings.xml").write_text(IVY_SETTINGS)
    settings = {
        "spark.jars.packages": f"dev.nestedparquet:{ARTIFACT}:{VERSION}",
        "spark.jars.repositories": repository.as_uri(),
        "spark.jars.ivy": str(ivy),
        "spark.jars.ivySettings": str(ivy / "settings.xml"),
        "spark.sql.extensions": "dev.nestedparquet.spark.NestedParquetExtensions",
        "spark.nestedParquet.failOnPlanningError": "true",
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.session.timeZone": "UTC",
        "spark.ui.port": "0",
        "spark.ui.showConsoleProgress": "false",
    }
    with SparkSession.builder.master("local[2]").config(map=settings).getOrCreate() as session:
        yield session


@pytest.fixture(scope="session")
def orders():
    """Records as plain Python, with null and empty lists, null elements and null fields."""
    draw = random.Random(1)

    def sometimes_null(value):
        return None if draw.random() < 0.1 else value

    def item():
        tags = draw.sample(["red", "sale", "größe", ""], draw.randrange(4))
        return {"sku": f"s{draw.randrange(9)}", "quantity": sometimes_null(draw.randrange(20)), "tags": tags}

    return [
        {
            "id": number,
            "items": sometimes_null([sometimes_null(item()) for _ in range(draw.randrange(5))]),
            "notes": [("channel", draw.choice(["web", "shop"]))][: draw.randrange(2)],
        }
        for number in range(5000)
    ]


@pytest.fixture(scope="session")
def orders_path(orders, tmp_path_factory):
    """The same records as Arrow writes them, in small pages with an index."""
    text = pyarrow.string()
    item = pyarrow.struct({"sku": text, "quantity": pyarrow.int64(), "tags": pyarrow.list_(text)})
    schema = pyarrow.schema({"id": pyarrow.int64(), "items": pyarrow.list_(item), "notes": pyarrow.map_(text, text)})
    path = tmp_path_factory.mktemp("orders") / "orders.parquet"
    table = pyarrow.Table.from_pylist(orders, schema)
    pyarrow.parquet.write_table(table, path, data_page_size=256, write_batch_size=100, write_page_index=True)
    return str(path)
