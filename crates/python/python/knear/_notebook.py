"""A map that shows itself in a notebook."""

import html


class Map:
    """The page of `Result.save("map.html")`, for a notebook's output."""

    def __init__(self, page: str, height: int) -> None:
        self._page, self._height = page, height

    def _repr_html_(self) -> str:
        return (
            f'<iframe sandbox="allow-scripts allow-popups" title="Map" height="{self._height}" '
            f'style="width: 100%; border: 0" srcdoc="{html.escape(self._page)}"></iframe>'
        )

    def __repr__(self) -> str:
        return f"<a knear map of {len(self._page) / 1e6:.1f} MB>"
