"""Zhu et al.'s experiment on SUSANNE, with its plot; and F1 on CRAFT from words."""

from __future__ import annotations

from collections.abc import Iterator

from measure import DATA, HERE, Figures, fresh, timed

BEAMS = (2, 4, 6, 8, 10, 14, None)
LONGEST = 40
PAPER = {"coverage": 75.3, "precision": 73.7}


def susanne(unseen: bool, beam: float | None) -> Figures:
    """Every tenth sentence is scored; it is either among those trained on, as in the paper, or held out."""
    import logicparse as lp

    trees = list(lp.read_trees(DATA / "susanne"))
    grammar = lp.train([tree for at, tree in enumerate(trees) if at % 10 or not unseen], tags=True)
    taken, score = timed(lambda: lp.evaluate(grammar, trees[::10], beam=beam, max_length=LONGEST))
    shares = {name: 100 * getattr(score, name) for name in ("coverage", "precision", "recall")}
    return shares | {
        "ms": 1000 * taken / score.sentences,
        "sentences": score.sentences,
        "all": len(trees),
        "rules": len(grammar.facts.rule.rows),
    }


def craft(parents: bool) -> Figures:
    import logicparse as lp

    score = lp.evaluate(
        lp.train(DATA / "craft" / "train", parents=parents), DATA / "craft" / "test", beam=10, max_length=LONGEST
    )
    return {name: getattr(score, name) for name in ("sentences", "coverage", "precision", "recall", "f1")}


def plot(results: dict[bool, list[Figures]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.2), layout="constrained")
    panels = (("coverage", "sentences parsed, %"), ("precision", "phrases right, %"), ("ms", "CPU ms a sentence"))
    for axes, (name, title) in zip(figure.subplots(1, 3), panels, strict=True):
        for unseen, found in results.items():
            axes.plot(
                [beam or 18 for beam in BEAMS],
                [row[name] for row in found],
                "o-",
                label="unseen" if unseen else "seen in training",
            )
        if name in PAPER:
            axes.plot(10, PAPER[name], "k*", markersize=11, label="the paper")
        axes.set(
            title=title,
            xlabel="beam r",
            xticks=[beam or 18 for beam in BEAMS],
            xticklabels=[beam or "none" for beam in BEAMS],
        )
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[2].legend(*figure.axes[0].get_legend_handles_labels(), frameon=False)
    figure.savefig(HERE.parent / "docs" / "beam.png", dpi=100)


def lines() -> Iterator[str]:
    results = {unseen: [fresh(susanne, unseen, beam) for beam in BEAMS] for unseen in (False, True)}
    plot(results)
    first = results[False][0]
    yield f"SUSANNE: {first['all']:,} sentences, {first['rules']:,} rules; {first['sentences']} are scored.\n"
    yield (
        "| r | seen: parsed | precision | recall | ms | unseen: parsed | precision | recall | ms |\n" + "|---" * 9 + "|"
    )
    for beam, *pair in zip(BEAMS, *results.values(), strict=True):
        cells = [
            f"{row['coverage']:.1f}% | {row['precision']:.1f}% | {row['recall']:.1f}% | {row['ms']:.1f}" for row in pair
        ]
        yield f"| {beam or 'none'} | {' | '.join(cells)} |"
    yield "\n| CRAFT from words | sentences | parsed | precision | recall | F1 |\n" + "|---" * 6 + "|"
    for title, parents in (("plain", False), ("with parents", True)):
        found = fresh(craft, parents)
        shares = " | ".join(f"{found[name]:.1%}" for name in ("coverage", "precision", "recall", "f1"))
        yield f"| {title} | {found['sentences']:,} | {shares} |"
