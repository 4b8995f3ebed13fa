"""random_schemes.py FOLDER COUNT: writes valid schemes from a fixed seed, as 0.scm, 1.scm, ..."""

import pathlib
import random
import sys

NAMES = ["a", "B", "c-1", "d_2"]


def random_color(rng, role, plain):
    minw = 1 if plain else rng.choice([1, 1, 2] if role == "vertex" else [0, 0, 0, 1, 1, 2])
    mindeg = rng.choice([0, 0, 0, 0, 1, 2, 3, 4])
    return {
        "minw": minw,
        "maxw": 1 if plain else rng.choice([minw, minw, minw + 1, minw + 3, "inf"]),
        "mintw": rng.choice([1, 1, 1, 1, 2, 2, 3, 4]),
        "mindeg": mindeg,
        "maxdeg": rng.choice(["inf"] * 4 + [mindeg, mindeg + 1, mindeg + 2, mindeg + 3]),
    }


def has_weightless_cycle(colors, pairs):
    links = {
        i
        for i, color in enumerate(colors)
        if color["minw"] == 0
        and color["mindeg"] <= 2
        and (color["maxdeg"] == "inf" or color["maxdeg"] >= 2)
    }
    for _ in colors:
        links = {a for a in links if any((a, b) in pairs for b in links)}
    return bool(links)


def random_scheme(rng, name):
    count = rng.randint(1, 4)
    style = rng.choice(["bare", "bare", "graph", "graph", "cotree"])
    choices = {"bare": [None], "graph": ["vertex", "block"], "cotree": ["vertex", "join", "union"]}
    roles = [rng.choice(choices[style]) for _ in range(count)]
    plain = rng.random() < 0.2
    colors = [random_color(rng, role, plain) for role in roles]
    if rng.random() < 0.8:  # most schemes should have a leaf, and so some trees
        colors[0].update(mintw=1, mindeg=0, minw=1, maxw=colors[0]["maxw"] or 1)
    cotree = "join" in roles or "union" in roles
    pairs = {
        (a, b)
        for a in range(count)
        for b in range(count)
        if rng.random() < 0.65
        and not roles[a] == roles[b] == "block"
        and not (cotree and roles[a] == "vertex")
    }
    kind = rng.choice(["rooted", "planted"] + ([] if cotree else ["free"] * 4))
    if kind == "free":
        pairs |= {(b, a) for a, b in pairs}
    if has_weightless_cycle(colors, pairs):
        return random_scheme(rng, name)

    lines = [f"(scheme {name} (trees {kind})"]
    if rng.random() < 0.3:
        lines.append(f"  (roots {' '.join(rng.sample(NAMES[:count], rng.randint(1, count)))})")
    for a, color in enumerate(colors):
        children = [NAMES[b] for b in range(count) if (a, b) in pairs]
        rng.shuffle(children)
        clauses = [f"({key} {value})" for key, value in color.items()]
        clauses += [f"(chld {' '.join(children)})"] + ([f"(as {roles[a]})"] if roles[a] else [])
        lines.append(f"  (color {NAMES[a]} {' '.join(clauses)})")
    return "\n".join(lines) + ")\n"


if __name__ == "__main__":
    folder = pathlib.Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    for index in range(int(sys.argv[2])):
        (folder / f"{index}.scm").write_text(random_scheme(random.Random(index), f"random{index}"))
