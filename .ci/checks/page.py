#!/usr/bin/env python3
"""The controls of the `html` page work in Chromium, and show what the `tsv` holds."""

import csv
import os
import random
import shutil
import subprocess
import tempfile
from pathlib import Path

from selenium.webdriver import Chrome, ChromeOptions, ChromeService, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.webelement import WebElement

FLAGS = (
    "--headless --no-sandbox --disable-gpu --disable-quic --no-first-run --disable-sync "
    "--disable-background-networking --disable-component-update --window-size=1400,1000"
)
PAGE_ROWS = 50


class Page:
    """One run's page in the browser, beside the rows of its `tsv`."""

    def __init__(self, browser: Chrome, path: Path, *arguments: str) -> None:
        command = [os.environ["HIRSCH"], *arguments, "--quiet"]
        subprocess.run([*command, "-o", path], check=True)
        table = subprocess.check_output([*command, "--format", "tsv"], text=True)
        self.rows = list(csv.DictReader(table.splitlines(), delimiter="\t"))
        self.browser = browser
        browser.get(path.as_uri())

    def find(self, selector: str) -> WebElement:
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector: str) -> list[str]:
        script = "return [...document.querySelectorAll(arguments[0])].map(it => it.textContent)"
        return list(self.browser.execute_script(script, selector))

    def column(self, title: str) -> list[str]:
        """The text of a column's cells, without the descriptions under names."""
        cells = f".hit td:nth-child({self.texts('th').index(title) + 2})"
        script = "return [...document.querySelectorAll(arguments[0])].map(it => it.firstChild.data)"
        return list(self.browser.execute_script(script, cells))

    def sort_by(self, title: str) -> None:
        self.find(f"th:nth-child({self.texts('th').index(title) + 2}) button").click()

    def count_with(self, field: str, value: str) -> int:
        """The number of hits that pass one filter, which is then cleared."""
        self.find(field).send_keys(value)
        count = self.find("#count").text
        self.find(field).send_keys(Keys.BACKSPACE * len(value))
        return int(count.split()[-1].replace(",", "")) if " of " in count else 0


def check_table(browser: Chrome, folder: Path) -> None:
    files = "data/bee-reads.fq", "data/bee-viruses.fa"
    page = Page(browser, folder / "reads.html", "search", *files, "--top", "1")
    rows, queries = page.rows, [row["query"] for row in page.rows]
    assert page.column("Query") == queries[:PAGE_ROWS]
    page.find("#next").click()
    assert page.column("Query") == queries[PAGE_ROWS : 2 * PAGE_ROWS]
    page.find("#previous").click()
    assert not page.find("#previous").is_enabled()

    scores = sorted(int(row["score"]) for row in rows)
    for expected in scores[::-1], scores:
        page.sort_by("Score")
        assert [int(score) for score in page.column("Score")] == expected[:PAGE_ROWS]

    spans = [(int(r["query_end"]) - int(r["query_start"])) / int(r["query_length"]) for r in rows]
    passing = {
        ("#name", "hm0674"): sum("HM0674" in row["target"] for row in rows),
        ("#name", "no such name"): 0,
        ("#identity", "98"): sum(float(row["identity"]) >= 98 for row in rows),
        ("#coverage", "90"): sum(span >= 0.9 for span in spans),
        ("#evalue", "1e-20"): sum(float(row["evalue"]) <= 1e-20 for row in rows),
    }
    for (field, value), count in passing.items():
        assert page.count_with(field, value) == count < len(rows), field

    page.find("#strand option[value='-']").click()
    page.sort_by("Score")
    best = max((row for row in rows if row["strand"] == "-"), key=lambda row: int(row["score"]))
    assert page.column("Query")[0] == best["query"]
    page.find(".hit").click()
    upper, _, lower = (line.split() for line in page.find(".detail pre").text.splitlines())
    assert (int(upper[1]), int(upper[3]) - 1) == (int(best["query_end"]), int(best["query_start"]))
    assert (int(lower[1]) - 1, lower[3]) == (int(best["target_start"]), best["target_end"])
    page.find(".hit button").send_keys(Keys.ENTER)
    assert not page.find(".detail").is_displayed()


def check_pair(browser: Chrome, folder: Path) -> None:
    page = Page(browser, folder / "pair.html", "align", "data/mt-human.fa", "data/mt-orang.fa")
    (row,) = page.rows
    assert page.find("#dot-plot polyline").size["width"] > 400
    assert page.find("#dot-plot path.forward").size["width"] > 400
    assert len("".join(page.texts("pre .mismatch"))) == 2 * int(row["mismatches"])
    assert "".join(page.texts("pre .gap")).count("-") == int(row["insertions"]) + int(
        row["deletions"]
    )


def check_names(browser: Chrome, folder: Path) -> None:
    name, path = "</script><img/src=x/onerror=alert(1)>&amp;", folder / "<b>.fa"
    path.write_text(f">{name}\nGATTACA\n")
    page = Page(browser, folder / "names.html", "align", str(path), str(path))
    assert page.column("Query") == page.column("Target") == [name]
    assert page.texts(".axis") == [name, name]
    assert path.name in page.texts("dd")
    assert not page.texts("img")


def check_mapping(browser: Chrome, folder: Path) -> None:
    page = Page(browser, folder / "map.html", "map", "data/bee-viruses.fa", "data/bee-reads.fq")
    assert page.column("Query") == [row["query"] for row in page.rows[:PAGE_ROWS]]
    assert sorted(page.texts(".tracks b")) == sorted({row["target"] for row in page.rows})
    for name, caption in zip(page.texts(".tracks b"), page.texts(".tracks span"), strict=True):
        rows = [row for row in page.rows if row["target"] == name]
        bases = [at for r in rows for at in range(int(r["target_start"]), int(r["target_end"]))]
        length, words = int(rows[0]["target_length"]), caption.split()
        assert abs(float(words[2].rstrip("%")) - 100 * len(set(bases)) / length) <= 0.1
        assert abs(float(words[6].rstrip(";")) * length / len(bases) - 1) < 0.01
    assert page.find("#depth path.forward").size["width"] > 1000
    bars = [int(count.replace(",", "")) for count in page.texts("#identities .bar")]
    assert sum(bars) == sum(row["role"] == "primary" for row in page.rows) < len(page.rows)
    counts = [int(it.split()[0].replace(",", "")) for it in page.texts("#proofs span")]
    share = page.find(".shares .optimal").size["width"] / page.find(".shares").size["width"]
    assert abs(share - counts[0] / sum(counts)) < 0.02
    assert not page.texts("#contigs")


def check_contigs(browser: Chrome, folder: Path) -> None:
    name, path = "</title><img/src=x/onerror=alert(1)>", folder / "contig.fa"
    lines = Path("data/mt-human.fa").read_text().splitlines()
    path.write_text("\n".join([f">{name}", *lines[1:41], ""]))
    page = Page(browser, folder / "contigs.html", "map", str(path), str(path))
    assert page.find("#contigs path.along").size["width"] > 400
    assert page.texts("#contigs title")[0].startswith(name)
    assert page.texts("#depth b") == [name]
    assert not page.texts("img")


def check_descriptions(browser: Chrome, folder: Path) -> None:
    description, path = "</script><img src=x onerror=alert(1)> kinase", folder / "described.fa"
    path.write_text(f">a {description}\nGATTACAGG\n>b\nGATTACAGC\n")
    page = Page(browser, folder / "described.html", "search", str(path), str(path))
    assert page.texts(".description") == [description] * 4
    assert page.count_with("#name", "KINASE") == 3
    assert not page.texts("img")


def check_translated(browser: Chrome, folder: Path) -> None:
    """Whichever side is nucleotides counts down by codons in a negative frame."""
    protein, gene = folder / "protein.fa", folder / "gene.fa"
    protein.write_text(">protein\nMWHFEYWQ\n")
    gene.write_text(">gene\nCCTTGCCAATATTCAAAATGCCACATCCC\n")
    rows = [["1", "MWHFEYWQ", "8"], ["26", "MWHFEYWQ", "3"]]
    for files, expected in ((protein, gene), rows), ((gene, protein), rows[::-1]):
        path = folder / f"{files[0].stem}.html"
        page = Page(browser, path, "search", *map(str, files), "--translate")
        upper, _, lower = (line.split()[1:] for line in page.find(".detail pre").text.splitlines())
        assert [upper, lower] == expected
        assert page.column("Frame") == ["\N{MINUS SIGN}1"]
        assert not page.texts("#dot-plot")


def check_heat_map(browser: Chrome, folder: Path) -> None:
    """A map too large for a plain table reaches every hit of `summary.tsv`, page by page."""
    rng = random.Random(1)
    genes = ["".join(rng.choices("ACGT", k=60)) for _ in range(250)]
    fasta = "".join(f">g{index} <img> family{index % 7}\n{g}\n" for index, g in enumerate(genes))
    (folder / "genes.fa").write_text(fasta)
    (folder / "genomes").mkdir()
    for sample in range(8):
        genome = "NNNN".join(rng.sample(genes, 40))
        (folder / "genomes" / f"s{sample}.fa").write_text(f">contig\n{genome}\n")
    command = "batch search genes.fa genomes --min-score 100 --out-dir screen --quiet"
    subprocess.run([Path(os.environ["HIRSCH"]).resolve(), *command.split()], cwd=folder, check=True)
    table = (folder / "screen/summary.tsv").read_text().splitlines()
    rows = [row for row in csv.DictReader(table, delimiter="\t") if row["score"] != "NA"]
    found = {row["query"] for row in rows}

    browser.get((folder / "screen/summary.html").as_uri())
    assert browser.find_element(By.ID, "absent").text.startswith(f"{len(genes) - len(found)} ")
    script = """return [...document.querySelectorAll("#part td[title]")].map(
        cell => [cell.parentNode.firstChild.textContent, cell.title.split(" ")[0]])"""
    following = browser.find_element(By.CSS_SELECTOR, "#columns-pager button + button")
    cells = browser.execute_script(script)
    while following.is_enabled():
        following.click()
        cells += browser.execute_script(script)
    assert {tuple(cell) for cell in cells} == {(row["sample"], row["query"]) for row in rows}

    browser.find_element(By.CSS_SELECTOR, "#whole canvas").click()
    assert following.is_enabled()
    browser.find_element(By.ID, "query-filter").send_keys("family3")
    shown = {query for _, query in browser.execute_script(script)}
    assert shown == {query for query in found if int(query[1:]) % 7 == 3}
    assert not browser.find_elements(By.TAG_NAME, "img")


CHECKS = (
    check_table,
    check_pair,
    check_names,
    check_mapping,
    check_contigs,
    check_descriptions,
    check_translated,
    check_heat_map,
)


def main() -> None:
    options = ChromeOptions()
    for flag in FLAGS.split():
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    # With the driver's path given, Selenium downloads none.
    service = ChromeService(shutil.which("chromedriver") or "chromedriver")
    with Chrome(options, service) as browser, tempfile.TemporaryDirectory() as folder:
        for check in CHECKS:
            check(browser, Path(folder))
            # A script's error shows here, and so does a request that the page's policy stopped.
            messages = browser.get_log("browser")
            assert not messages, messages
            print(f"{check.__name__}: passed")


if __name__ == "__main__":
    main()
