"""Molecules from SMILES, through pysmiles."""

from __future__ import annotations

import contextlib
import io
import logging
import re

from logicparse.errors import InputError, Place, require
from logicparse.inputs.objects import Graph


def read_smiles(text: str, place: Place | None = None) -> Graph:
    """The molecule with its hydrogens. An atom's value is its element, with any charge: "O", "O-", "N+"."""
    pysmiles = require("pysmiles", "smiles", "reading SMILES")
    logging.getLogger("pysmiles").setLevel(logging.CRITICAL)
    text = text.strip()
    try:
        if not text or text.count("(") != text.count(")") or text.count("[") != text.count("]"):
            raise ValueError("its brackets do not balance" if text else "it is empty")
        if stray := _stray_character(text):
            raise ValueError(f"{stray!r} is no atom or bond")
        with contextlib.redirect_stdout(io.StringIO()):
            molecule = pysmiles.read_smiles(text, explicit_hydrogen=True)
    except Exception as error:  # pysmiles reports bad text in many ways
        reason = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(f"cannot read the SMILES {text[:80]!r}: {reason}", place) from None
    for _, atom in molecule.nodes(data=True):
        charge = atom.get("charge", 0)
        atom["value"] = atom.get("element", "*") + "+" * charge + "-" * -charge
    return Graph(molecule)


def _stray_character(text: str) -> str:
    """pysmiles passes over what it does not know, which would give another molecule without a word."""
    return re.sub(r"\[[^\[\]]+\]|Cl|Br|[BCNOPSFIbcnops*()=#$:./\\%0-9-]", "", text)[:1]
