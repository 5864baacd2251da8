"""`knear.nearest` on Apache Spark, for graphs that do not fit one machine. Needs `knear[spark]`."""

from importlib.util import find_spec

if find_spec("pyspark") is None or find_spec("pyarrow") is None:
    raise ModuleNotFoundError("knear.spark needs PySpark and PyArrow; install knear[spark]")

from ._nearest import nearest
from ._rounds import Round

__all__ = ["Round", "nearest"]

# Tracebacks and pickles then hold the public names, which stay when a module moves.
for _name in __all__:
    globals()[_name].__module__ = __name__
