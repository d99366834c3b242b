"""Every workload, under the name of the manual's table that shows it.

A new one is a row in this folder, with a function in `benchmark.workloads` that states its commands
and its check. A data set that it reads needs a recipe, and a stand-in for `--check`, in
`benchmark.data.catalogue`.
"""

from benchmark.suite import aligning, comparing, mapping, running, searching

TABLES = {
    **mapping.TABLES,
    **searching.TABLES,
    **comparing.TABLES,
    **aligning.TABLES,
    **running.TABLES,
}
WORKLOADS = [workload for table in TABLES.values() for workload in table]
