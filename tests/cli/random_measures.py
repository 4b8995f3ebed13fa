"""Measures from a seed that keep the rules: no order, grouping or root changes their value."""

SUM = "(union join hang (+ a.{0} b.{0}))"


def random_fields(rng, colors):
    """Fields over a score for each vertex, as (text, names that are values)."""
    score = f"(+ (* {rng.randint(-3, 3)} (is {rng.choice(colors)})) (remainder (* weight n) 3) {rng.randint(-1, 2)})"
    chosen = f"(if (is {rng.choice(colors)}) {rng.choice(['x', '2', '(+ x -1)', '-1'])} 1)"
    pick = rng.choice(["min", "max"])
    return rng.sample(
        [
            (f"(field total (vertex {score}) {SUM.format('total')})", ["total"]),
            (f"(field peak (vertex {score}) (union join hang ({pick} a.peak b.peak)))", ["peak"]),
            (
                f"(field open (vertex {score}) (union join (+ a.open b.open)) (hang a.open))"
                "(field pairs (vertex 0) (union (+ a.pairs b.pairs))"
                " (join hang (+ a.pairs b.pairs (* a.open b.open))))",
                ["pairs"],
            ),
            (
                f"(field best (vertex (max 0 {score})) (union (+ a.best b.best))"
                " (join hang (max (+ a.best b.rest) (+ a.rest b.best))))"
                "(field rest (vertex 0) (union join (+ a.rest b.rest)) (hang (+ a.rest b.best)))",
                ["best"],
            ),
            (
                f"(field all (vertex (+ 1 {chosen})) (union (* a.all b.all))"
                " (join hang (+ (* a.none b.all) (* (- a.all a.none) b.none))))"
                "(field none (vertex 1) (union join (* a.none b.none)) (hang (* a.none b.all)))",
                ["(coefficient all 1)", "(degree all)", "(unimodal all)", "(log-concave all)"],
            ),
        ],
        rng.randint(1, 2),
    )


def random_expression(rng, leaves, depth):
    if depth == 0:
        return rng.choice(leaves * 3 + ["n", str(rng.randint(-2, 5))])
    a, b, c = (random_expression(rng, leaves, depth - 1) for _ in range(3))
    return rng.choice(
        [f"({op} {a} {b})" for op in "+ - * min max < >= = and or".split()]
        + [f"(abs {a})", f"(if {c} {a} {b})", f"(if {b} (quotient {a} {b}) 7)", f"(remainder {a} 3)"]
    )


def random_measure(rng, name, colors, fields=True):
    if not fields or rng.random() < 0.2:
        term = rng.choice(["(* u v)", "(abs (- u v))", "(/ 1 (+ u v))", "(log (max u v))", "n"])
        return f"(measure {name} (each-edge {term}))"
    parts = random_fields(rng, colors)
    leaves = [leaf for _, values in parts for leaf in values]
    value = f"(+ {leaves[0]} {random_expression(rng, leaves, 2)})"
    if rng.random() < 0.25:
        value = f"(/ {value} 3.0)"
    return f"(measure {name} {' '.join(text for text, _ in parts)} (value {value}))"
