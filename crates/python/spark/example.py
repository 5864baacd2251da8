"""The three nearest shops of every junction of a generated town, on Spark.

spark-submit example.py OUTPUT_FOLDER
"""

import sys

import knear.spark
from pyspark.sql import SparkSession

spark = SparkSession.builder.appName("nearest shops").getOrCreate()

# A grid of 20 by 20 junctions. Real frames would come from spark.read.
vertices = spark.range(400).selectExpr("id AS vertex", "id % 20 AS x", "id DIV 20 AS y")
east = vertices.where("x < 19").selectExpr("vertex AS a", "vertex + 1 AS b", "80 AS weight")
north = vertices.where("y < 19").selectExpr("vertex AS a", "vertex + 20 AS b", "110 AS weight")
streets = east.union(north)
there = streets.selectExpr("a AS source", "b AS target", "weight")
back = streets.selectExpr("b AS source", "a AS target", "weight")
shops = spark.createDataFrame(
    [("baker", 21, 15), ("grocer", 210, 0), ("market", 57, 30), ("market", 342, 0)],
    "id string, vertex long, offset long",
)

rows = knear.spark.nearest(there.union(back), 3, shops, vertices=vertices, tiles=4)
rows.write.parquet(sys.argv[1])
rows.where("vertex = 0").orderBy("rank").show()
