"""Damaged and oversized files: the only outcomes are a network or a clear error."""

import contextlib
import io
import random
import zipfile

import pytest

from core import InputError
from core.formats import files
from core.formats.graphs import json_reader, node_link
from core.formats.reading import records
from core.formats.reading.choices import Choices
from core.formats.registry import open_network, write_network
from core.layout import with_positions
from tests.core.test_reading import SAMPLES
from tests.networks import JOINED

SPLICES = [
    *(
        b"",
        b"[",
        b"]",
        b"{}",
        b"[]",
        b'"',
        b",",
        b"\n",
        b" ",
        b"<",
        b">",
        b"/",
        b"&",
        b"\xff",
        b"\0",
    ),
    *(
        b"-",
        b"1e999",
        b"null",
        b"true",
        b"9" * 5000,
        b"1/0",
        b"nan",
        b"-inf",
        b"node",
        b"id",
        b"graph",
    ),
]


@pytest.fixture
def read(tmp_path):
    def read(data, name="file"):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return open_network(tmp_path / name, Choices()).network

    return read


def mutated(data, pick):
    for _ in range(pick.randint(1, 3)):
        start = pick.randrange(len(data) + 1)
        splice = (
            pick.choice(SPLICES) if pick.random() < 0.7 else data[pick.randrange(start + 1) :][:30]
        )
        data = data[:start] + splice + data[start + pick.choice([0, 1, 1, 3, 8, 40]) :]
    return data


def repacked(data, change):
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return out.getvalue()


def written(tmp_path, ending):
    write_network(JOINED, tmp_path / f"sample{ending}")
    return (tmp_path / f"sample{ending}").read_bytes()


@pytest.mark.parametrize("sample", [*SAMPLES, ".json", ".graphml", ".gml", ".min", ".xlsx"])
def test_mutated_files_give_a_network_or_an_input_error(read, tmp_path, sample):
    data = SAMPLES[sample].encode() if sample in SAMPLES else written(tmp_path, sample)
    pick, opened = random.Random(sample), 0
    for turn in range(100 if sample == ".xlsx" else 600):
        if sample == ".xlsx" and turn % 4:
            damaged = repacked(
                data, lambda _, part: mutated(part, pick) if pick.random() < 0.15 else part
            )
        else:
            damaged = mutated(data, pick)
        with contextlib.suppress(InputError):
            network = with_positions(read(damaged))
            opened += 1
        if opened and turn % 10 == 0:
            assert len(node_link.read(node_link.write(network).decode()).arcs) == len(network.arcs)
    assert 0 < opened < turn


LAUGHS = (
    '<!DOCTYPE g [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><graphml><graph>&b;</graph></graphml>'
)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p min 999999999999 1\na 1 2 0 1 1", "not a count from 0 to the limit"),
        ("p min 1900000 1\na 1 2 0 1 1", "1,900,000 nodes are claimed in a file of 2 lines"),
        ("p min 2 1\na 1 2 0 1e999999999 1", "line 2: capacity: .* more than 100 digits"),
        (f"from,to,capacity\na,b,{'9' * 5000}", "line 2: capacity: .* more than 100 digits"),
        ("from,to" + ",c" * 30_000, "more than 20,000 columns"),
        ("graph [" + "a [" * 5000, "nested more than 100 deep"),
        ("<graphml>" + "<a>" * 5000, "nested more than 100 deep"),
        ('{"nodes": [], "a": ' + "[" * 200 + "]" * 200 + "}", "nested more than 100 deep"),
        (LAUGHS, "entities .* are not expanded"),
        ('<!DOCTYPE g [<!ENTITY x SYSTEM "other.txt">]><graphml/>', "not expanded"),
    ],
    ids=lambda value: value[:24],
)
def test_claims_digits_nesting_and_entities_are_limited(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_workbook_is_not_unpacked_without_bound(read, tmp_path):
    data = written(tmp_path, ".xlsx")
    with pytest.raises(InputError, match="bytes when unpacked"):
        read(repacked(data, lambda name, part: part + b" " * 30_000_000 * ("sheet1" in name)))
    with pytest.raises(InputError, match="more than 1,048,576 rows"):
        read(repacked(data, lambda _, part: part.replace(b'<row r="3"', b'<row r="9999999999"')))
    entity = b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'
    with pytest.raises(InputError, match="damaged"):
        read(repacked(data, lambda _, part: part.replace(b"<worksheet", entity)))


@pytest.mark.parametrize("ending", [".json", ".graphml", ".gml", ".csv", ".xlsx"])
def test_sizes_and_counts_are_limited(read, tmp_path, monkeypatch, ending):
    data = written(tmp_path, ending)
    for module in (records, json_reader):
        monkeypatch.setattr(module, "MAX_ITEMS", 2)
    with pytest.raises(InputError, match=r"more than \d nodes or links, which is the limit"):
        read(data)
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 20)
    with pytest.raises(InputError, match="larger than"):
        read(data)
