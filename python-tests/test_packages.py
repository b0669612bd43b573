"""What `mvn deploy` would publish. The session of the other tests shows that `--packages` can use it."""

from xml.etree import ElementTree

from pages import ARTIFACT


def poms(repository, artifact="*"):
    found = [ElementTree.parse(path) for path in repository.glob(f"dev/nestedparquet/{artifact}/*/*.pom")]
    assert found
    return found


def test_a_runtime_pom_stands_alone(repository):
    (pom,) = poms(repository, ARTIFACT)

    assert pom.find("{*}parent") is None
    assert pom.find(".//{*}dependency") is None
    assert pom.findtext("{*}licenses/{*}license/{*}name") == "Apache-2.0"


def test_every_pom_has_a_name_and_a_description(repository):
    for pom in poms(repository):
        assert pom.findtext("{*}name"), pom.findtext("{*}artifactId")
        assert pom.findtext("{*}description"), pom.findtext("{*}artifactId")
