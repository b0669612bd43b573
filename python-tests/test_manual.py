"""Runs every example of the pages that a newcomer reads first, in order, and checks what each prints."""

import contextlib
import functools
import io
import re
import subprocess
import tempfile
from pathlib import Path

import pyspark
import pytest

from pages import ARTIFACT, ROOT, VERSION, examples

JAVA_CLASS = """
import dev.nestedparquet.bridge.*;
import dev.nestedparquet.spark.*;
import org.apache.spark.sql.*;

public class Example implements java.util.function.Function<SparkSession, String> {
  public String apply(SparkSession spark) {
    var printed = new java.io.ByteArrayOutputStream();
    scala.Console.withOut(printed, () -> {
      %s
      return null;
    });
    return printed.toString(java.nio.charset.StandardCharsets.UTF_8);
  }
}
"""


def bash(commands, typed=""):
    done = subprocess.run(["bash", "-ec", commands], input=typed, capture_output=True, text=True)
    assert done.returncode == 0, f"{commands}\n{done.stdout}\n{done.stderr[-5000:]}"
    return done.stdout


@functools.cache
def check_shell(command):
    """The shell starts with the extension on. The page's code then runs in the tests' session, which is quicker."""
    typed = """print("rows:", spark.sql("SELECT name FROM nested('datasets/samples/users.parquet')").count())\n"""
    # Python takes a pipe for a terminal, and so lets PySpark make its session, only with -i.
    assert "rows: 5" in bash(f"PYSPARK_DRIVER_PYTHON_OPTS=-i {command}", typed)


def run_commands(code, names):
    code = code.replace("nested-parquet-spark-4.1_2.13", ARTIFACT)
    if code.startswith("pyspark "):
        check_shell(code)
        return ""
    # Maven has built the project by now, and .ci/run runs its tests.
    return bash(re.sub(r"(?m)^mvn .*", "", code))


def run_python(code, names):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(code, names)
    return printed.getvalue()


def run_sql(code, names):
    return run_python(f"spark.sql({code!r}).show(truncate=False)", names)


def run_java(code, names):
    """Compiles the statements against the runtime jar, and runs them in the session's JVM."""
    spark = names["spark"]
    jar = ROOT / f"runtime/target/{ARTIFACT}-{VERSION}.jar"
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "Example.java")
        source.write_text(JAVA_CLASS % code, encoding="utf-8")
        bash(f"javac -proc:none -cp '{jar}:{Path(pyspark.__file__).parent}/jars/*' '{source}'")
        java = spark._jvm.java
        urls = spark.sparkContext._gateway.new_array(java.net.URL, 1)
        urls[0] = java.io.File(folder).toURI().toURL()
        loader = java.net.URLClassLoader(urls, java.lang.Thread.currentThread().getContextClassLoader())
        return loader.loadClass("Example").newInstance().apply(spark._jsparkSession)


RUNNERS = {"sh": run_commands, "python": run_python, "sql": run_sql, "java": run_java}


@pytest.mark.parametrize("page", ["README.md", "docs/quick-start.md", "docs/tutorial.md"])
def test_the_examples_print_what_the_page_shows(spark, page):
    names = {"spark": spark}
    runs = [(example, RUNNERS[example.language](example.code, names)) for example in examples(page)]

    wrong = [f"{example.place} printed:\n{printed}" for example, printed in runs if not example.shows(printed)]
    assert runs
    if wrong:
        pytest.fail("\n".join(wrong))
