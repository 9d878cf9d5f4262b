"""The floor: read the loads with polars and take each joint's largest magnitudes. `python floor.py FILE_OR_GLOB`."""

import sys

import polars as pl

if __name__ == "__main__":
    path = sys.argv[1]
    texts = ("support_id", "joint_id", "load_case", "level", "signs")
    if path.endswith(".parquet"):
        loads = pl.read_parquet(path)
    else:
        # The types are given, since a column that is mostly blank cannot be inferred from its first rows.
        names = pl.scan_csv(path, infer_schema=False).collect_schema()
        loads = pl.read_csv(path, schema={name: pl.String if name in texts else pl.Float64 for name in names})
    print(loads.group_by("support_id", "joint_id").agg(pl.col(pl.Float64).abs().max()).height)
