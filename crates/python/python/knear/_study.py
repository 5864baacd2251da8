"""Who is served: a summary, loads and catchments, for each category of places."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from . import _native
from ._arguments import whole
from ._errors import UnknownIdError
from ._frames import storable
from ._labels import Labels
from ._notebook import Map
from ._result import Result

if TYPE_CHECKING:
    import geopandas
    import pandas

_LOADS = ["population", "mean", "mean_if_closed", "stranded"]
_MARGIN = _native.Findings.DEFAULT_AREA_MARGIN


class Study:
    """How near people are to the places of each category. It comes from `knear.study`.

    Its tables have the columns of the command's files. `study["food"]` is one category's `Result`.
    """

    _findings: _native.Findings
    _neighbor_labels: list[Labels]
    """Those of each category."""
    _row_labels: Labels
    _vertex_labels: Labels
    _has_categories: bool
    _has_bands: bool
    _drawn: tuple[float, _native.Findings] | None = None
    """The last margin that was asked for, and the findings with those catchments."""

    def __init__(self, *_: object) -> None:
        raise TypeError("a Study comes from knear.study")

    @property
    def categories(self) -> list[str]:
        """Their names, in the order of the tables; `["all"]` where there are none."""
        return self._findings.names()

    def __getitem__(self, category: str) -> Result:
        if category not in self.categories:
            raise UnknownIdError(f"there is no category {category!r}; use one of {self.categories}")
        at = self.categories.index(category)
        result = Result._wrap(
            self._findings.answer(at), self._row_labels, self._neighbor_labels[at]
        )
        result._vertex_labels = self._vertex_labels
        return result

    def __iter__(self) -> Iterator[str]:
        return iter(self.categories)

    def summary(self) -> pandas.DataFrame:
        """A line for each category: its people, their distances, and the share within each limit."""
        import pandas

        header, figures = self._findings.summary()
        frame = pandas.DataFrame(figures, columns=header[1:], dtype=float)
        frame.insert(0, header[0], self.categories)
        return frame

    def loads(self) -> pandas.DataFrame:
        """A line for each place: the people whose nearest it is, and what its closing would cost."""
        import pandas

        frames = []
        for at, labels in enumerate(self._neighbor_labels):
            ids, names, figures = self._findings.loads(at)
            columns = {"neighbor": labels.decode(ids), "name": np.array(names, dtype=object)}
            frames.append(pandas.DataFrame(columns | dict(zip(_LOADS, figures.T, strict=True))))
        return self._stacked(frames)

    def areas(self, *, margin: float = _MARGIN) -> geopandas.GeoDataFrame:
        """Each place's catchment, cut into the bands of `within`, to `margin` metres from streets."""
        import geopandas
        import pandas
        import shapely

        findings, frames = self._with_areas(margin), []
        for at, labels in enumerate(self._neighbor_labels):
            ids, names, within, (positions, offsets) = findings.areas(at)
            kind = shapely.GeometryType.MULTIPOLYGON
            columns = {
                "neighbor": storable(labels.decode(ids)),
                "name": np.array(names, dtype=object),
                **({"within": np.array(within, dtype=float)} if self._has_bands else {}),
                "geometry": shapely.from_ragged_array(kind, positions, offsets) if names else [],
            }
            frames.append(pandas.DataFrame(columns))
        return geopandas.GeoDataFrame(self._stacked(frames), geometry="geometry", crs=findings.crs)

    def to_frame(self) -> pandas.DataFrame:
        """The rows of `Result.to_frame`, led by `category` if there are categories."""
        frames = [self[category].to_frame() for category in self.categories]
        return self._stacked(frames) if self._has_categories else frames[0]

    def map(self, *, height: int = 500, margin: float | None = _MARGIN) -> Map:
        """The page, for a notebook. With `margin=None` it has no catchments."""
        return Map(self._with_areas(margin).to_html(), whole(height, "height", 1))

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        format: str | None = None,
        formula_guard: bool = True,
        margin: float | None = None,
    ) -> None:
        """Writes the rows or the page, as `Result.save`. With a `margin` the page has catchments."""
        writing = {"format": format, "formula_guard": bool(formula_guard)}
        self._with_areas(margin).save("rows", path, writing)

    def save_summary(self, path: str | os.PathLike[str], *, formula_guard: bool = True) -> None:
        """Writes what the command's `--summary` does."""
        _save(self._findings, "summary", path, formula_guard)

    def save_loads(self, path: str | os.PathLike[str], *, formula_guard: bool = True) -> None:
        """Writes what `--loads` does."""
        _save(self._findings, "loads", path, formula_guard)

    def save_areas(self, path: str | os.PathLike[str], *, margin: float = _MARGIN) -> None:
        """Writes what `--areas` does."""
        _save(self._with_areas(margin), "areas", path, True)

    def save_routes(self, path: str | os.PathLike[str], *, formula_guard: bool = True) -> None:
        """Writes what `--routes` does."""
        _save(self._findings, "routes", path, formula_guard)

    def _with_areas(self, margin: float | None) -> _native.Findings:
        if margin is None:
            return self._findings
        drawn = self._drawn
        if drawn is None or drawn[0] != margin:
            drawn = self._drawn = margin, self._findings.with_areas(margin)
        return drawn[1]

    def _stacked(self, frames: list[pandas.DataFrame]) -> pandas.DataFrame:
        """One frame for each category, as one."""
        import pandas

        # An empty frame's types say nothing, and signed and unsigned ids must not meet as floats.
        filled = [frame for frame in frames if len(frame)] or frames[:1]
        if len({frame["neighbor"].dtype for frame in filled}) > 1:
            filled = [frame.astype({"neighbor": object}) for frame in filled]
        stacked = pandas.concat(filled, ignore_index=True)
        names = np.array(self.categories, dtype=object)
        stacked.insert(0, "category", names.repeat([len(frame) for frame in frames]))
        return stacked

    def __repr__(self) -> str:
        return f"<knear.Study of {', '.join(self.categories)}>"


def _save(
    findings: _native.Findings, part: str, path: str | os.PathLike[str], formula_guard: bool
) -> None:
    findings.save(part, path, {"format": None, "formula_guard": bool(formula_guard)})
