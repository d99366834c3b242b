"""`hirsch batch search` of genes in a folder of genomes."""

from benchmark import answers, fasta
from benchmark.process import Command
from benchmark.scheme import Scheme
from benchmark.workload import Bench, Contest

IDENTITY = 95
COVERAGE = 90

BLAST = f"""
genes=$1 results=$2
shift 2
mkdir "$results"
for genome; do
    name=$results/${{genome##*/}}
    makeblastdb -dbtype nucl -in "$genome" -out "$name" >/dev/null &&
        blastn -query "$genes" -db "$name" -perc_identity {IDENTITY} -qcov_hsp_perc {COVERAGE} \\
            -outfmt '6 qseqid stitle pident qcovhsp' -out "$name.tsv" || exit
done
"""


def screen(bench: Bench) -> Contest:
    genes, folder = bench.data("genes"), bench.data("genomes")
    genomes = sorted(folder.iterdir())
    filters = f"--min-identity {IDENTITY} --min-coverage {COVERAGE} --format tsv".split()
    ours = bench.hirsch("batch", "search", genes, folder, *filters, output_flag="--out-dir")
    results = bench.new_file(".blast")
    peer = Command(
        "makeblastdb, blastn", ["sh", "-c", BLAST, "sh", genes, results, *genomes], results
    )

    def check() -> None:
        queries, compared = answers.sequences(fasta.read(genes)), 0
        for genome in genomes:
            rows = list(answers.rows(ours.output / f"{genome.stem}.tsv"))
            targets = answers.sequences(fasta.read(genome))
            answers.verified_scores(rows, queries, targets, Scheme(), "local")
            found = {(row["query"], row["target"]) for row in rows}
            for line in (results / f"{genome.name}.tsv").read_text().splitlines():
                gene, title, identity, coverage = line.split("\t")
                # Near the limits, the two scorings may put a hit on different sides of them.
                if float(identity) >= IDENTITY + 1 and float(coverage) >= COVERAGE + 5:
                    compared += 1
                    hit = gene, title.split()[0]
                    answers.require(hit in found, f"only blastn finds {hit}")
        answers.require(compared > 0, "blastn reported nothing")

    return Contest(ours, [peer], check)
