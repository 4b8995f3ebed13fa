"""random_schemes.py FOLDER COUNT: writes valid schemes from a fixed seed, as 0.scm, 1.scm, ...

Those from FIRST_JOINTED on have ports, split roles or shapes."""

import pathlib
import random
import sys

NAMES = ["a", "B", "c-1", "d_2"]
FIRST_JOINTED = 300
# In graph6: paths, stars, cycles, cliques and graphs with less symmetry, on 2 to 6 vertices.
SHAPES = ["A_", "Bg", "Bw", "CF", "CR", "CN", "C]", "C^", "C~", "D?{", "DUW", "DFw", "DUw", "Dbk", "EFz_", "EEh_"]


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


def degrees(rng):
    least = rng.choice([0, 0, 0, 1, 1, 2])
    return [least, rng.choice(["inf", "inf", least + 1, least + 2, max(least, 1)])]


def jointed_color(rng, role, style):
    """Gives its clauses, and the degrees of each port by name."""
    ports = {"": degrees(rng)}
    if style == "shapes" and role == "block":
        listed = " ".join(f'"{shape}"' for shape in rng.sample(SHAPES, rng.randint(1, 5)))
        ports[""] = [rng.choice([0, 0, 3, 4]), rng.choice(["inf", "inf", 4, 5, 6])]
        return f"(minw 0) (shape {rng.choice(['cycle', listed])})", ports
    if style == "split" and role == "vertex":
        return f"(maxw {rng.choice([1, 1, 2])})", {"": [0, 1]}
    if role == "star":
        return "(minw 0)", {"": [2, rng.choice(["inf", 2, 3])], "p": [1, 1]}
    ports |= {name: degrees(rng) for name in "pqr"[: rng.choice([0, 1, 1, 1, 2, 3])]}
    minw = 0 if role == "clique" else rng.choice([1, 1, 2] if role == "vertex" else [0, 1, 1])
    if minw == 0:
        ports[""] = [max(3 - sum(ports[name][0] for name in ports if name), 0), "inf"]
    return f"(minw {minw}) (maxw {0 if role == 'clique' else rng.choice([minw, minw, minw + 1, 'inf'])})", ports


def jointed_scheme(rng, name):
    style = rng.choice(["bare", "graph", "cotree", "split", "shapes", "shapes"])
    first, others = {
        "bare": (None, [None]),
        "graph": ("vertex", ["vertex", "block"]),
        "cotree": ("union", ["join", "union"]),
        "split": ("vertex", ["clique", "star", "star"]),
        "shapes": ("vertex", ["block", "block", "vertex"]),
    }[style]
    roles = [first, others[0]] + [rng.choice(others)] * rng.randint(0, 1)
    colors = [jointed_color(rng, role, style) for role in roles]
    if style != "split":
        colors[0] = ("(minw 1)", {"": [0, "inf"]})
    entries = [(c, port) for c, (_, ports) in enumerate(colors) for port in ports]
    pairs = {
        (a, b)
        for a in entries
        for b in entries
        if rng.random() < (0.8 if (0, "") in (a, b) else 0.35) and not roles[a[0]] == roles[b[0]] == "block"
    }
    kind = rng.choice(["rooted", "planted"] + ["free"] * 4 * (style != "cotree"))
    if kind == "free":
        pairs |= {(b, a) for a, b in pairs}

    def port_clauses(entry):
        least, most = colors[entry[0]][1][entry[1]]
        children = [f"{NAMES[c]}.{port}".rstrip(".") for c, port in entries if (entry, (c, port)) in pairs]
        return f"(mindeg {least}) (maxdeg {most}) (chld {' '.join(children)})"

    lines = [f"(scheme {name} (trees {kind})"]
    for c, (clauses, ports) in enumerate(colors):
        named = "".join(f"\n    (port {port} {port_clauses((c, port))})" for port in ports if port)
        role = f" (as {roles[c]})" if roles[c] else ""
        mintw = rng.choice([1, 1, 1, 2, 3]) if c else 1
        lines.append(f"  (color {NAMES[c]} {clauses} (mintw {mintw}) {port_clauses((c, ''))}{role}{named})")
    return "\n".join(lines) + ")\n"


if __name__ == "__main__":
    folder = pathlib.Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    for index in range(int(sys.argv[2])):
        make = random_scheme if index < FIRST_JOINTED else jointed_scheme
        (folder / f"{index}.scm").write_text(make(random.Random(index), f"random{index}"))
