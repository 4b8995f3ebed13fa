"""python_loops.py LOOP N: runs one loop over the trees on N vertices, and prints their number."""

import sys
from collections.abc import Callable


def our_edges(n: int) -> int:
    import schemegen

    return sum(1 for tree in schemegen.Family("gray", n) if len(tree.edges) == n - 1)


def networkx_edges(n: int) -> int:
    import networkx

    return sum(1 for tree in networkx.nonisomorphic_trees(n) if len(list(tree.edges)) == n - 1)


def parent_arrays(n: int) -> int:
    import schemegen

    return sum(len(block) for block in schemegen.Family("gray", n).parent_arrays())


LOOPS: dict[str, Callable[[int], int]] = {loop.__name__: loop for loop in (our_edges, networkx_edges, parent_arrays)}

if __name__ == "__main__":
    print(LOOPS[sys.argv[1]](int(sys.argv[2])))
