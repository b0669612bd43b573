"""What the Spark UI shows of our scan, read from the UI's own REST interface."""

import json
import time
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from pyspark.sql import functions as F

UNITS = {"B": 1, "KiB": 1 << 10, "MiB": 1 << 20}


def scan_metrics(spark, description):
    """Waits for the UI, which hears of a query's end a little after the query's caller."""
    context = spark.sparkContext
    for _ in range(600):
        ui = HTTPConnection("127.0.0.1", urlsplit(context.uiWebUrl).port)
        ui.request("GET", f"/api/v1/applications/{context.applicationId}/sql?planDescription=false&length=10000")
        queries = json.load(ui.getresponse())
        ui.close()
        for query in queries:
            if query["description"] == description and query["status"] == "COMPLETED":
                (scan,) = (node for node in query["nodes"] if node["nodeName"] == "Scan nested-parquet")
                return {metric["name"]: metric["value"] for metric in scan["metrics"]}
        time.sleep(0.1)
    raise AssertionError(f"The UI never showed the end of {description!r}.")


def size(text):
    """The total of a metric, which has a heading and further figures if several tasks have added to it."""
    number, unit = text.splitlines()[-1].split()[:2]
    return float(number) * UNITS[unit]


def test_the_scan_shows_files_bytes_rows_and_skipped_pages(spark, orders, orders_path):
    query = spark.read.parquet(orders_path).where("id < 50").select(F.inline("items")).groupBy("sku").count()
    spark.sparkContext.setJobDescription("first orders")
    query.collect()
    spark.sparkContext.setJobDescription(None)

    shown = scan_metrics(spark, "first orders")

    assert shown["number of files read"] == "1"
    assert abs(size(shown["size of files read"]) - Path(orders_path).stat().st_size) < UNITS["KiB"]
    assert size(shown["size of data read"]) > 0
    assert shown["number of rows after filters"] == str(sum(len(order["items"] or []) for order in orders[:50]))
    assert int(shown["pages skipped"]) > int(shown["pages read"]) > 0
