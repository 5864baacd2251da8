"""Rounds of offers between tiles, until none is left.

The tiles are partitioned once and stay on their executors' disks. A round shuffles only border rows
and offers to meet them, and saves its own. So whichever executor is lost, what it held is one step
from a file.
"""

import pickle
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import count
from typing import NamedTuple, TypeAlias

from pyspark import RDD
from pyspark.sql import DataFrame, SparkSession

from ._entries import Entries
from ._question import Question
from ._scratch import Scratch
from ._tile import Step, Tile


class Round(NamedTuple):
    """What one round did. The last one finds all rows, and those before it the borders'."""

    number: int
    """From 1."""
    tiles: int
    """How many tiles were solved, in whole or in part."""
    solved: int
    """How many vertices the engine was given."""
    searched: int
    """How many vertices were looked at to choose those, where they were part of a tile."""
    offers: int
    """How many entries of rows went to other tiles."""

    def __str__(self) -> str:
        work = f"solved {self.solved:,} vertices in {self.tiles:,} tiles"
        return f"round {self.number}: {work}, and passed on {self.offers:,} entries"


class _Figures(NamedTuple):
    """All that the driver learns of a tile in a round."""

    size: int
    """The tile's vertices; 0 if no terminal has reached any."""
    solved: int = 0
    searched: int = 0
    offers: int = 0


class _Border(NamedTuple):
    """What a tile leaves for its own next round."""

    rows: Entries
    figures: _Figures


_Record: TypeAlias = tuple[int, _Border | Entries | bytes]
"""A tile's number, with its border, offers to it, or its pickle."""


class Rounds(NamedTuple):
    spark: SparkSession
    scratch: Scratch
    question: Question
    report: Callable[[Round], object]

    def run(
        self, name: str, tiles: RDD, rows_of: Callable[[DataFrame], DataFrame], first: int = 1
    ) -> tuple[DataFrame, Round]:
        """The rows, kept under `name`, and the last round. `tiles` are partitioned by number."""
        records = tiles
        work: Callable[..., Iterator[_Record]] = _started
        for number in count(first):
            self._describe(number)
            stepped = records.mapPartitions(partial(work, self.question))
            saved = self.scratch.keep_records(f"round-{number}", stepped)
            self.scratch.delete(f"round-{number - 1}")
            # From the files, since a task that ran twice could add to an accumulator twice.
            figures = saved.flatMap(_figures).collect()
            self.report(done := _round(number, figures))
            # With one partitioner, a union pairs the partitions up and shuffles nothing.
            records, work = saved.partitionBy(tiles.getNumPartitions()).union(tiles), _advanced
            if not done.offers:
                break

        self._describe(number + 1)
        settled = records.mapPartitions(_settled)
        frame = self.spark.createDataFrame(settled, "tile binary, border_rows binary")
        rows = self.scratch.keep_frame(name, rows_of(frame))
        self.report(last := _round(number + 1, [_Figures(it.size, it.size) for it in figures]))
        return rows, last

    def _describe(self, number: int) -> None:
        self.spark.sparkContext.setJobDescription(f"knear: round {number}")


def _round(number: int, tiles: list[_Figures]) -> Round:
    return Round(
        number,
        tiles=sum(tile.solved > 0 for tile in tiles),
        solved=sum(tile.solved for tile in tiles),
        searched=sum(tile.searched for tile in tiles),
        offers=sum(tile.offers for tile in tiles),
    )


def _figures(record: _Record) -> list[_Figures]:
    return [record[1].figures] if isinstance(record[1], _Border) else []


def _started(question: Question, tiles: Iterable[tuple[int, bytes]]) -> Iterator[_Record]:
    for number, packed in tiles:
        tile = pickle.loads(packed)
        yield from _records(number, tile, tile.start(question))


def _advanced(question: Question, records: Iterable[_Record]) -> Iterator[_Record]:
    for number, packed, border, offers in _by_tile(records):
        if offers:
            tile = pickle.loads(packed)
            yield from _records(number, tile, tile.advance(question, border.rows, offers))
        else:
            yield number, _Border(border.rows, _Figures(border.figures.size))


def _settled(records: Iterable[_Record]) -> Iterator[tuple[bytes, bytes]]:
    for _, packed, border, _ in _by_tile(records):
        yield packed, pickle.dumps(border.rows)


def _by_tile(records: Iterable[_Record]) -> Iterator[tuple[int, bytes, _Border, list[Entries]]]:
    """A partition has its tiles last, so one is in memory at a time."""
    borders: dict[int, _Border] = {}
    offers: dict[int, list[Entries]] = defaultdict(list)
    for number, value in records:
        if isinstance(value, _Border):
            borders[number] = value
        elif isinstance(value, Entries):
            offers[number].append(value)
        else:
            yield number, value, borders.pop(number), offers.pop(number, [])
    assert not borders and not offers, "a tile and its border are in one partition"


def _records(number: int, tile: Tile, step: Step) -> Iterator[_Record]:
    size = len(tile.ids) if tile.entrances.size or step.border_rows.size else 0
    offers = sum(entries.size for entries in step.offers.values())
    yield number, _Border(step.border_rows, _Figures(size, step.solved, step.searched, offers))
    yield from step.offers.items()
