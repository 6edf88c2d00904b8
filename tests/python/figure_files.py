"""Reads the files of a figure."""

import io
from pathlib import Path
from xml.etree import ElementTree

import numpy as np


def curves(path):
    blocks = Path(path).read_text().strip().split("\n\n\n")
    return [np.loadtxt(io.StringIO(block), ndmin=2) for block in blocks]


def texts(svg):
    return ["".join(e.itertext()).strip() for e in ElementTree.parse(svg).findall(".//{*}text")]
