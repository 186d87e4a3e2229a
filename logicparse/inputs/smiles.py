"""Molecules from SMILES, through pysmiles."""

from __future__ import annotations

import contextlib
import io
import re
from typing import Any

from logicparse.errors import InputError, Place, require
from logicparse.inputs.objects import Graph

_TOKEN = re.compile(
    r"(?P<atom>\[[^\[\]]+\]|Cl|Br|[BCNOPSFIbcnops*])|(?P<bond>[=#$:/\\-])|(?P<ring>[0-9]|%[0-9]{2})"
    r"|(?P<dot>\.)|(?P<open>\()|(?P<close>\))|(?P<stray>.)",
    re.DOTALL,
)
# pysmiles passes over what is out of place, which would give another molecule without a word.
_MAY_FOLLOW = {
    "start": "atom",
    "atom": "atom bond ring dot open close end",
    "ring": "atom bond ring dot open close end",
    "close": "atom bond ring dot open close end",
    "bond": "atom ring",
    "dot": "atom",
    "open": "atom bond dot",
}


def read_smiles(text: str, place: Place | None = None) -> Graph:
    """The molecule with its hydrogens. An atom's value is its element, with any charge: "O", "O-", "N+"."""
    import logging

    pysmiles = require("pysmiles", "smiles", "reading SMILES")
    logging.getLogger("pysmiles").setLevel(logging.CRITICAL)
    text = text.strip()
    try:
        _check_form(text)
        # Strict reading would refuse a radical, so what else it refuses is checked here. The graph has no geometry,
        # and pysmiles refuses some that is valid, as in C/C=C/C=O.
        with contextlib.redirect_stdout(io.StringIO()):
            molecule = pysmiles.read_smiles(re.sub(r"[/\\]", "", text), explicit_hydrogen=True, strict=False)
        _check_atoms(molecule, pysmiles)
    except Exception as error:  # pysmiles reports bad text in many ways
        reason = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(f"cannot read the SMILES {text[:80]!r}: {reason}", place) from None
    for _, atom in molecule.nodes(data=True):
        charge = atom.get("charge", 0)
        atom["value"] = atom.get("element", "*") + "+" * charge + "-" * -charge
    return Graph(molecule)


def _check_form(text: str) -> None:
    if not text or text.count("(") != text.count(")") or text.count("[") != text.count("]"):
        raise ValueError("its brackets do not balance" if text else "it is empty")
    before, depth = "start", 0
    open_rings: set[int] = set()
    for token in _TOKEN.finditer(text):
        kind = token.lastgroup or ""
        depth += (kind == "open") - (kind == "close")
        if kind == "stray":
            raise ValueError(f"{token.group()!r} is no atom or bond")
        if kind not in _MAY_FOLLOW[before] or depth < 0:
            raise ValueError(f"{token.group()!r} is out of place at character {token.start() + 1}")
        if kind == "ring":
            open_rings ^= {int(token.group().lstrip("%"))}
        before = kind
    if "end" not in _MAY_FOLLOW[before]:
        raise ValueError(f"it is cut off after {text[-1]!r}")
    if open_rings:
        raise ValueError(f"ring {min(open_rings)} is never closed")


def _check_atoms(molecule: Any, pysmiles: Any) -> None:
    """An atom in brackets has the bonds that it is written with. Any other must have a number that its element can."""
    for index, atom in molecule.nodes(data=True):
        written, element = atom.get("_atom_str", "[H]"), atom.get("element")
        if element and element not in pysmiles.PTE:
            raise ValueError(f"{element} is no element")
        if written[0] == "[":
            continue
        if pysmiles.smiles_helper.bonds_missing(molecule, index):
            raise ValueError(f"atom {index + 1}, {element}, has too many bonds")
        has_double_bond = any(order > 1 for _, _, order in molecule.edges(index, data="order"))
        was_given_hydrogen = any("_atom_str" not in molecule.nodes[other] for other in molecule[index])
        if written.islower() and not has_double_bond and (written == "c" or was_given_hydrogen):
            raise ValueError(f"the double bonds of its aromatic ring cannot be placed, at atom {index + 1}")
