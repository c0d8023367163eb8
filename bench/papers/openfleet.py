"""Table 2 of Yousefikhoshbakht and Dolatnejad (2017), "A Column Generation for the Heterogeneous Fixed Fleet
Open Vehicle Routing Problem", International Journal of Production Management and Engineering 5(2), 55-71.

Problem 14 is left out: its fleet as printed cannot carry its demand. Problems 18 and 19 could not be rebuilt.
"""

from bench.papers import Column, Table

# By problem: the flow model solved to the end by CPLEX, and the column generation.
PRINTED: dict[int, tuple[float | None, float]] = {
    1: (191.10, 191.10),
    2: (282, 282),
    3: (379.63, 379.63),
    4: (437.79, 437.79),
    5: (472.76, 473.31),
    6: (346.26, 349.95),
    7: (None, 600.99),
    8: (None, 676.04),
    9: (None, 907.3),
    10: (None, 507.58),
    11: (None, 826.19),
    12: (None, 947.81),
    13: (None, 1074.91),
    15: (None, 1563.33),
    16: (None, 962.57),
    17: (None, 1356.67),
}
FLOW = [flow for flow, _ in PRINTED.values()]
GENERATION = [generation for _, generation in PRINTED.values()]
BEYOND_FLOW = [f"open-{problem:02}" for problem, (flow, _) in PRINTED.items() if flow is None]
NO_CUTOFF = ["--set", "cutoff=none"]
PLAIN = [*NO_CUTOFF, "--set", "heuristic-pricing=none"]
LABELLING = [*NO_CUTOFF, "--pricer", "labelling"]

TABLES = [
    Table(
        "Table 2: the flow model and column generation",
        rows=[f"open-fleet/open-{problem:02}.json" for problem in PRINTED],
        columns=[
            Column("flow", printed=FLOW, skip=BEYOND_FLOW),
            Column("flow", printed=FLOW, skip=BEYOND_FLOW, flags=NO_CUTOFF, label="plain flow"),
            Column("open-cg", printed=GENERATION),
            Column("open-cg", printed=GENERATION, flags=PLAIN, label="plain open-cg"),
            Column("open-cg", printed=GENERATION, flags=LABELLING, label="with labelling"),
            Column("open-cg", flags=LABELLING, figure="lower_bound", label="its bound"),
        ],
        note=(
            "The paper's runs took up to 15 hours for the flow model, and up to 106 minutes for column "
            "generation. Its plans for problems 5, 9, 16 and 17 overload vehicles, and the customers of "
            "7 and 8 are a guess."
        ),
    )
]
