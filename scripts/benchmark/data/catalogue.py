"""Every data set, by its file name."""

from benchmark.data import proteins
from benchmark.data.reads import adapter_pairs, illumina_pairs, noisy_reads, repeated
from benchmark.data.recipes import (
    Source,
    backwards,
    copy,
    data_set,
    debian,
    downloaded,
    excerpt,
    folder,
    from_genbank,
    gene,
    guides,
    gunzip,
    joined,
    near_pair,
    sample,
    short_pairs,
    windows,
)
from benchmark.data.repeats import with_copies
from benchmark.data.store import Recipe


def _mmseqs(name: str) -> Source:
    return debian("mmseqs2-examples", f"mmseqs2/example-data/{name}.fasta.gz")


def _ragout(name: str) -> Source:
    return debian("ragout-examples", f"ragout/examples/{name}.fasta.gz")


def _gasic(file: str) -> Source:
    return debian("gasic-examples", f"gasic/examples/{file}")


def _smalt(name: str) -> Source:
    return debian("smalt-examples", f"smalt/test/data/{name}.fa.gz")


def _seqkit(file: str) -> Source:
    return debian("seqkit-examples", f"seqkit-examples/tests/{file}")


BIOMARKS = debian("vsearch-examples", "vsearch-examples/BioMarKs50k.fsa.gz")
SWISS_PROT = debian("metastudent-data", "dataset_201401/BPO/goasp.fasta", below="metastudent-data")
HUMAN_PAIRS = downloaded("human_1.fq.gz"), downloaded("human_2.fq.gz")

REAL: dict[str, Recipe] = {
    "uniprot20k.fa": gunzip(_mmseqs("DB")),
    "queries.fa": gunzip(_mmseqs("QUERY")),
    "q2.fa": excerpt(data_set("q20"), records=2),
    "q20.fa": excerpt(data_set("queries"), records=20),
    "q200.fa": excerpt(data_set("queries"), records=200),
    "short-proteins.fa": proteins.within(data_set("uniprot20k"), range(30, 151), count=100),
    "proteome.fa": proteins.predicted(data_set("aureus-col")),
    "proteome-sample.fa": excerpt(data_set("proteome"), step=100),
    "coding-genome.fa": copy(data_set("ecoli")),
    "coding-reads.fq": copy(data_set("ecoli-reads")),
    "swiss.fa": proteins.from_blast_database(SWISS_PROT),
    "scop40.fa": gunzip(downloaded("scop40.fa.gz")),
    "scop40-queries.fa": excerpt(data_set("scop40"), step=20),
    "decoys.fa": proteins.decoys(data_set("plasmodium"), count=80),
    "uniprot5k.fa": excerpt(data_set("uniprot20k"), step=4),
    "last-queries.fa": excerpt(data_set("queries"), skip=400),
    "proteins-reversed.fa": backwards(data_set("last-queries")),
    "plasmodium1.fa": excerpt(data_set("plasmodium"), records=1),
    "plasmodium-pieces.fa": windows(data_set("plasmodium1"), count=50, length=1000),
    "plasmodium-reversed.fa": backwards(data_set("plasmodium-pieces")),
    "human3m.fa": excerpt(data_set("chr20"), letters=3_000_000),
    "human-pieces.fa": windows(data_set("human3m"), count=100, length=1000),
    "human-reversed.fa": backwards(data_set("human-pieces")),
    "aureus-pieces.fa": windows(data_set("aureus-col"), count=100, length=1000),
    "aureus-reversed.fa": backwards(data_set("aureus-pieces")),
    "amp500.fa": excerpt(BIOMARKS, records=500),
    "amp20k.fa": excerpt(BIOMARKS, records=20_000),
    "amp300.fa": excerpt(BIOMARKS, skip=40_000, records=300),
    "amplicon.fa": excerpt(data_set("amp500"), records=1),
    "amplicon-reads100k.fa": windows(data_set("amp500"), count=100_000, length=150),
    "amplicon-reads1m.fa": windows(data_set("amp500"), count=1_000_000, length=150),
    "mt-human.fa": gunzip(debian("minimap2", "minimap2/test/MT-human.fa.gz")),
    "mt-orang.fa": gunzip(debian("minimap2", "minimap2/test/MT-orang.fa.gz")),
    "pylori100k.fa": excerpt(
        _ragout("H.Pylori/references/G27"),
        _ragout("H.Pylori/references/SJM180"),
        letters=100_000,
    ),
    "pylori-g27.fa": gunzip(_ragout("H.Pylori/references/G27")),
    "aureus.fa": excerpt(
        _ragout("S.Aureus/references/COL"), _ragout("S.Aureus/references/USA300_FPR3757")
    ),
    "aureus-col.fa": excerpt(data_set("aureus"), records=1),
    "aureus-n315.fa": gunzip(_ragout("S.Aureus/references/N315")),
    "aureus-contigs.fa": gunzip(_ragout("S.Aureus/usa300_contigs")),
    "ecoli.fa": gunzip(_ragout("E.Coli/references/MG1655-K12")),
    "ecoli536.fa": gunzip(debian("bowtie-examples", "bowtie/examples/genomes/NC_008253.fna.gz")),
    "ecoli-gene.fa": gene(data_set("ecoli"), length=1000),
    "near1.fa": near_pair(data_set("ecoli"), letters=1_000_000, share=0.01),
    "near4.fa": near_pair(data_set("ecoli"), letters=1_000_000, share=0.04),
    "near15.fa": near_pair(data_set("ecoli"), letters=200_000, share=0.15),
    "ecoli500k.fa": excerpt(data_set("ecoli"), data_set("ecoli536"), letters=500_000),
    "pairs150.fa": short_pairs(data_set("ecoli"), count=2000, length=150, share=0.05),
    "genomes": folder(debian("ragout-examples", "ragout/examples"), "*/references/*.fasta.gz"),
    "genes.fa": windows(data_set("genomes"), count=100, length=1000),
    "resfinder.fa": joined(debian("resfinder-db", "db", below="resfinder"), "*.fsa"),
    "klebsiella.fa": excerpt(
        debian("kleborate-examples", "kleborate/examples/data/Klebs_HS11286.fna.xz")
    ),
    "bee-reads.fq": gunzip(_gasic("reads/SRR059298_subset.fastq.gz")),
    "bee-viruses.fa": excerpt(
        *(_gasic(f"genomes/{name}.fasta.gz") for name in ("dwv", "vdv1", "vdv1dwv5", "vdv1dwv9"))
    ),
    "nanopore.fq": gunzip(
        debian("python3-nanoget-examples", "python3-nanoget/examples/nanotest/reads.fastq.gz")
    ),
    "sirv.fa": gunzip(_seqkit("SIRV_150601a.fasta.gz")),
    "sirv-reads.fq": gunzip(_seqkit("pcs109_5k.fq.gz")),
    "chrX.fa": gunzip(_smalt("hs37chrXtrunc")),
    "repeats.fa": with_copies(data_set("chrX"), copies=9),
    "human-size.fa": with_copies(data_set("chrX"), copies=45),
    "chrX-guides.fa": guides(data_set("chrX"), count=64, length=23),
    "ecoli-reads.fq": illumina_pairs(data_set("ecoli"), "-c 100000"),
    "chrX-reads.fq": illumina_pairs(data_set("chrX"), "-c 100000"),
    "ecoli-pairs.fq": illumina_pairs(data_set("ecoli"), "-c 250000"),
    "ecoli-million.fq": illumina_pairs(data_set("ecoli"), "-c 1000000"),
    "chrX-pairs.fq": illumina_pairs(data_set("chrX"), "-c 200000"),
    "chr20.fa": gunzip(debian("vt-examples", "vt/examples/ref/20.fa.gz")),
    "plasmodium.fa": gunzip(_smalt("genome_1")),
    "human-once.fq": repeated(*HUMAN_PAIRS, times=1),
    "human.fq": repeated(*HUMAN_PAIRS, times=8),
    "human-truth.vcf": copy(downloaded("human-truth.vcf")),
    "adapters.fq": adapter_pairs(data_set("chr20"), count=20_000),
    "foreign.fq": illumina_pairs(data_set("plasmodium"), "-f 0.13"),
    "paralogues.fq": illumina_pairs(data_set("chrX"), "-c 10000"),
    "sars.fa": from_genbank(downloaded("sars-reference.gb")),
    "sars-genomes.fa": gunzip(downloaded("sars-genomes.fa.xz")),
    "amplicons.fq": repeated(downloaded("amplicons-nanopore.fq.gz"), times=6),
    "chr20-and-locus.fa": excerpt(data_set("chr20"), downloaded("hifi-locus.fa.gz")),
    "hifi.fa": gunzip(downloaded("hifi.fa.gz")),
}

STAND_INS: dict[str, Recipe] = {
    "uniprot20k.fa": excerpt(sample("proteins.fa")),
    "q20.fa": excerpt(sample("protein-queries.fa")),
    "q2.fa": REAL["q2.fa"],
    "q200.fa": excerpt(sample("protein-queries.fa")),
    "proteome.fa": excerpt(sample("proteins.fa"), step=100),
    "proteome-sample.fa": REAL["proteome-sample.fa"],
    "coding-genome.fa": proteins.as_reads(data_set("q20"), length=3000),
    "coding-reads.fa": proteins.as_reads(data_set("proteome"), length=150),
    "swiss.fa": excerpt(sample("proteins.fa")),
    "amp500.fa": windows(sample("bee-viruses.fa"), count=60, length=380),
    "amp20k.fa": windows(sample("mt-orang.fa"), count=300, length=380),
    "amp300.fa": windows(data_set("amp20k"), count=20, length=300),
    "amplicon.fa": REAL["amplicon.fa"],
    "amplicon-reads100k.fa": windows(data_set("amp500"), count=1000, length=150),
    "amplicon-reads1m.fa": windows(data_set("amp500"), count=10_000, length=150),
    "pylori100k.fa": excerpt(sample("mt-human.fa"), sample("mt-orang.fa")),
    "aureus.fa": excerpt(sample("bee-viruses.fa"), records=2),
    "aureus-col.fa": REAL["aureus-col.fa"],
    "aureus-near.fa": near_pair(data_set("aureus-col"), letters=9000, share=0.01),
    "aureus-n315.fa": excerpt(data_set("aureus-near"), skip=1),
    "aureus-contigs.fa": windows(data_set("aureus"), count=10, length=3000),
    "nanopore.fq": noisy_reads(data_set("ecoli"), count=20, errors=0.15),
    "ecoli.fa": excerpt(sample("mt-human.fa")),
    "ecoli-gene.fa": gene(sample("mt-orang.fa"), length=1000),
    "chrX.fa": excerpt(sample("bee-viruses.fa")),
    "repeats.fa": with_copies(data_set("chrX"), copies=1),
    "human-size.fa": with_copies(data_set("chrX"), copies=2),
    "chrX-guides.fa": REAL["chrX-guides.fa"],
    "chrX-reads.fq": illumina_pairs(data_set("chrX"), "-c 100"),
    "ecoli536.fa": excerpt(sample("mt-orang.fa")),
    "ecoli-reads.fq": illumina_pairs(data_set("ecoli"), "-c 400"),
    "near1.fa": REAL["near1.fa"],
    "near4.fa": REAL["near4.fa"],
    "near15.fa": REAL["near15.fa"],
    "ecoli500k.fa": REAL["ecoli500k.fa"],
    "pairs150.fa": short_pairs(data_set("ecoli"), count=20, length=150, share=0.05),
    "genomes": folder(sample("."), "mt-*.fa"),
    "genes.fa": windows(data_set("genomes"), count=10, length=1000),
    "resfinder.fa": windows(data_set("klebsiella"), count=10, length=800),
    "klebsiella.fa": excerpt(sample("bee-viruses.fa")),
    "ecoli-pairs.fq": illumina_pairs(data_set("ecoli"), "-c 200"),
    "ecoli-million.fq": illumina_pairs(data_set("ecoli"), "-c 200"),
    "chrX-pairs.fq": illumina_pairs(data_set("chrX"), "-c 50"),
    "chr20.fa": excerpt(sample("mt-human.fa")),
    "human.fq": illumina_pairs(data_set("chr20"), "-c 100"),
    "adapters.fq": adapter_pairs(data_set("chr20"), count=100),
    "foreign.fq": illumina_pairs(sample("mt-orang.fa"), "-c 100"),
    "paralogues.fq": illumina_pairs(sample("mt-orang.fa"), "-c 50"),
    "sars.fa": excerpt(sample("mt-orang.fa")),
    "sars-genomes.fa": excerpt(sample("mt-human.fa")),
    "amplicons.fq": noisy_reads(data_set("sars"), count=10, errors=0.08),
    "chr20-and-locus.fa": excerpt(data_set("chr20"), data_set("sars")),
    "hifi.fq": noisy_reads(data_set("chr20-and-locus"), count=10, errors=0.002),
    "bee-viruses.fa": copy(sample("bee-viruses.fa")),
    "bee-reads.fq": copy(sample("bee-reads.fq")),
}
"""Small inputs of the same shape, cut from `data/`, for checking answers without a download."""
