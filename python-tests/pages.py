"""Finds the project, and reads the examples of a page of its manual."""

import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import pyspark

ROOT = Path(__file__).resolve().parent.parent
VERSION = ElementTree.parse(ROOT / "pom.xml").findtext("{*}version")
_RELEASE = pyspark.__version__.rsplit(".", 1)[0]
ARTIFACT = f"nested-parquet-spark-{_RELEASE}_{'2.12' if _RELEASE == '3.5' else '2.13'}"


@dataclass
class Example:
    """A block of code. A block of `text` right after it is what it prints."""

    place: str
    language: str
    code: str
    output: str | None = None

    def shows(self, printed):
        """In the page, `...` stands for any text, and a time or a speed-up for any other."""
        if self.output is None:
            return True
        pattern = ".*".join(map(re.escape, _comparable(self.output).split("...")))
        return re.fullmatch(pattern, _comparable(printed), re.DOTALL) is not None


def examples(page):
    text = (ROOT / page).read_text(encoding="utf-8")
    found = []
    for block in re.finditer(r"^```(\w*)\n(.*?)^```$", text, re.DOTALL | re.MULTILINE):
        language, code = block.groups()
        if language == "text":
            found[-1].output = code
        else:
            line = text.count("\n", 0, block.start()) + 1
            found.append(Example(f"{page}:{line}", language, code))
    return found


def _comparable(output):
    lines = "\n".join(line.strip() for line in output.strip().splitlines())
    return re.sub(r"\d+\.\d+ (s|times)\b", r"N \1", lines)
