"""What `mvn deploy` would publish. The session of the other tests shows that `--packages` can use it."""

from xml.etree import ElementTree

import pytest


def poms(repository, artifact="*"):
    found = [ElementTree.parse(path) for path in repository.glob(f"dev/nestedparquet/{artifact}/*/*.pom")]
    assert found
    return found


@pytest.mark.parametrize("release", ["4.1", "4.3"])
def test_a_runtime_pom_stands_alone(repository, release):
    (pom,) = poms(repository, f"nested-parquet-spark-{release}_2.13")

    assert pom.find("{*}parent") is None
    assert pom.find(".//{*}dependency") is None
    assert pom.findtext("{*}licenses/{*}license/{*}name") == "Apache-2.0"


def test_every_pom_has_a_name_and_a_description(repository):
    for pom in poms(repository):
        assert pom.findtext("{*}name"), pom.findtext("{*}artifactId")
        assert pom.findtext("{*}description"), pom.findtext("{*}artifactId")
