"""The manual stays in step with the code."""

import re
from collections import defaultdict
from pathlib import Path

from django.urls import get_resolver

from afrr.refusals import CATALOGUE

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def documented_rules():
    sources = defaultdict(str)
    for line in (ROOT / "docs/rules.md").read_text().splitlines():
        if line.startswith("| `"):
            codes, *_, source = line.strip("| ").split(" | ")
            for code in re.findall(r"`([^`]+)`", codes):
                sources[code] += f"{source}, "
    return sources


def test_the_manual_lists_exactly_the_rules_of_the_code_each_with_its_article():
    assert get_resolver().url_patterns, "Loading the routes declares every rule."
    documented = documented_rules()

    assert set(documented) == {rule.code for rule in CATALOGUE}
    cited = {(rule.code, article) for rule in CATALOGUE for article in rule.article.split(", ")}
    assert {(code, article) for code, article in cited if article not in documented[code]} == set()


def test_every_link_and_every_path_of_a_test_in_the_manual_exists():
    targets = [
        target
        for page in PAGES
        for target in (
            *(page.parent / link for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text())),
            *(ROOT / path for path in re.findall(r"`(tests/[\w/.]+)`", page.read_text())),
        )
    ]

    assert targets
    assert [str(target) for target in targets if not target.exists()] == []
