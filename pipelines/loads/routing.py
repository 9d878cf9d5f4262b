"""Give each load row its joint."""

from dataclasses import dataclass
from pathlib import PurePosixPath

import numpy as np
import polars as pl

from checks.loads import COMPONENTS
from pipelines import problems
from pipelines.loads import rows as load_rows
from pipelines.loads import transfer
from pipelines.messages import STRAY_LOAD
from pipelines.plant.joints import IDS, KEYS
from pipelines.plant.reader import key_of, with_blanks
from pipelines.plant.settings import Source, StaticCase

# Columns that a row has only where it needs them.
OPTIONAL = ("case_temperature", "case_chord_ratio", "combined", "at_centroid", "route", "origin")
SOURCE_COMPONENTS = [f"source_{name}" for name in COMPONENTS]
_MOST_STRAYS_LISTED = 10_000


@dataclass(frozen=True)
class Directory:
    """What routing needs to know of a plant: its joints' keys, and the frames of `Links`."""

    joints: pl.DataFrame
    links: pl.DataFrame
    restraints: pl.DataFrame


def route(
    frame: pl.DataFrame, bad_cells: pl.DataFrame, source: Source, directory: Directory
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The sound rows at their joints, and the problems. Both inputs have `file` and `line`."""
    found: list[pl.DataFrame] = []
    if "joint_id" in frame.columns:
        frame = _at_named_joints(frame, directory.joints, found)
    else:
        frame = _at_linked_joints(frame, source, directory, found)
    if bad_cells.height:
        owners = frame.select("file", "line", "joint").with_columns(pl.col("file").cast(pl.String))
        cells = bad_cells.join(owners, on=["file", "line"])
        found.append(problems.problems(cells, message=problems.about_cell(pl.col("message"))))
    if frame.is_empty():
        return load_rows.NO_ROWS, problems.together(found)
    normaliser = load_rows.Normaliser(frame, source)
    frame = normaliser.rows()
    found += normaliser.faults
    if "link" in frame.columns:
        found += _unreported_nans(frame, bad_cells)
    if frame["bad"].any():
        frame = frame.filter(~pl.col("bad"))
    if "link" in frame.columns:
        frame = _transferred(frame, directory.links, found)
    kept = [name for name in (*load_rows.SCHEMA, *OPTIONAL, *SOURCE_COMPONENTS) if name in frame.columns]
    return frame.select(kept), problems.together(found)


def _unreported_nans(frame: pl.DataFrame, bad_cells: pl.DataFrame) -> list[pl.DataFrame]:
    """An export's unreadable number has no bad cell to speak for it."""
    rows = frame.filter(pl.any_horizontal(pl.col(COMPONENTS).is_nan()))
    if "problem" in rows.columns:
        rows = rows.filter(pl.col("problem").is_null())
    return (
        []
        if bad_cells.height
        else [problems.problems(rows, message="A load in this row is not a number. Export it again.")]
    )


def _joint_numbers(ids: pl.DataFrame, joints: pl.DataFrame) -> pl.Series:
    """Files list a joint's cases together as a rule, so only the first row of each run is looked up."""
    starts = ids.select(pl.any_horizontal(pl.col(name).ne_missing(pl.col(name).shift()) for name in IDS)).to_series()
    starts[0] = True
    keys = ids.filter(starts).select(support_key=key_of("support_id"), joint_key=key_of("joint_id"))
    numbers = keys.join(joints.drop("support"), on=KEYS, how="left", maintain_order="left")["joint"]
    return numbers.gather(starts.cum_sum() - 1)


def _at_named_joints(frame: pl.DataFrame, joints: pl.DataFrame, found: list[pl.DataFrame]) -> pl.DataFrame:
    frame = frame.with_columns(_joint_numbers(frame.select(IDS), joints))
    if not frame["joint"].null_count():
        return frame
    strays = frame.filter(pl.col("joint").is_null())
    if strays.height > _MOST_STRAYS_LISTED:
        strays = strays.unique(["file", *IDS], keep="first", maintain_order=True)
    found.append(problems.problems(strays, message=STRAY_LOAD, field="joint_id", value=pl.col("joint_id")))
    unnamed = pl.any_horizontal(pl.col(IDS).is_null())
    # Several blank ids in a file are the mark of merged cells, where only a joint's first row bears its name.
    merged = unnamed & (unnamed.sum().over("file") > 1)
    if frame.select(merged.any()).item():
        filled = frame.with_columns(pl.col(IDS).forward_fill().over("file"), merged=merged).filter("merged")
        filled = filled.with_columns(_joint_numbers(filled.select(IDS), joints)).drop_nulls("joint")
        message = "Load rows with blank ids follow this joint's, and may be its own. Write the ids on every row."
        found.append(problems.problems(filled.unique(["file", "joint"], keep="first"), message=message))
    return frame.drop_nulls("joint")


def _matched(rows: pl.DataFrame, targets: pl.DataFrame, on: list[str], carry: list[str]) -> pl.DataFrame:
    """Rows joined to the targets that name them. A target with no model takes any."""
    keyed = targets.select(*carry, *[pl.col(name).alias(f"{name}_key") for name in on], wanted_model="model")
    joined = rows.join(keyed, on=[f"{name}_key" for name in on])
    wanted = pl.col("wanted_model")
    fits = wanted.is_null() | (wanted == key_of("model")) | (wanted == pl.col("file_stem")) | (on == ["tag"])
    return joined.filter(fits).drop("wanted_model")


def _restraint_matches(rows: pl.DataFrame, targets: pl.DataFrame, carry: list[str]) -> pl.DataFrame:
    """By node where the support names one, and otherwise by mark."""
    by_mark = _matched(rows, targets.filter(pl.col("node").is_null()), ["tag"], carry)
    by_node = _matched(rows, targets, ["node"], carry)
    nodeless = _matched(rows.filter(pl.col("node").is_null()), targets.drop_nulls("node"), ["tag"], carry)
    return pl.concat([by_mark, by_node, nodeless])


def _at_linked_joints(
    frame: pl.DataFrame, source: Source, directory: Directory, found: list[pl.DataFrame]
) -> pl.DataFrame:
    frame = with_blanks(frame, **dict.fromkeys(("place", "tag", "model", "node", "member"), pl.String))
    labels = frame["file"].unique().cast(pl.String).to_list()
    stems = [PurePosixPath(label.split(" [")[0]).stem.lower() for label in labels]
    stem = pl.col("file").cast(pl.String).replace_strict(labels, stems, return_dtype=pl.String)
    frame = frame.with_row_index("row").with_columns(
        *[key_of(name).alias(f"{name}_key") for name in ("tag", "node", "member")],
        pl.col("place").fill_null(source.at),
        model=pl.coalesce(pl.lit(source.model, pl.String), "model", stem),
        file_stem=stem,
    )
    links, carry = directory.links.with_row_index("link").drop("matrix"), ["joint", "link"]

    def at(place: str) -> tuple[pl.DataFrame, pl.DataFrame]:
        return frame.filter(pl.col("place") == place), links.filter(pl.col("place") == place)

    restraints, restraint_links = at("restraint")
    fed = pl.concat(
        [
            _restraint_matches(restraints, restraint_links, carry),
            _matched(*at("reaction"), ["node"], carry),
            _matched(*at("member"), ["member", "node"], carry),
        ]
    )
    found.append(_unused(restraints.join(fed, on="row", how="anti"), directory.restraints))
    if fed.is_empty() and restraints.is_empty():
        message = "No joint names a model, member and node of this file, so none of its loads was checked."
        found.append(problems.problems(frame.unique("file", keep="first").drop("line"), message=message))
    parts = [pl.format(name + " {}", name) for name in ("model", "member", "node")]
    origin = pl.concat_str(
        *parts, pl.when(pl.col("node").is_null()).then(pl.format("mark {}", "tag")), separator=", ", ignore_nulls=True
    )
    return fed.sort("row", "joint").with_columns(origin=origin)


def _unused(rows: pl.DataFrame, restraints: pl.DataFrame) -> pl.DataFrame:
    """The restraints that carry load and reach no joint. Most ends of a frame's members rightly reach none."""
    present = [name for name in COMPONENTS if name in rows.columns]
    rows = rows.filter(pl.any_horizontal(pl.col(present).ne_missing(0.0)))
    rows = rows.sort("row").unique(["file", "model", "node", "tag"], keep="first", maintain_order=True)
    has_support = pl.col("row").is_in(_restraint_matches(rows, restraints, ["support"])["row"].implode())
    message = (
        pl.when(has_support)
        .then(
            pl.lit(
                "The restraint's loads reach no joint of its support. "
                "Give the joints x_axis and y_axis, or transfer rows."
            )
        )
        .otherwise(
            pl.lit(
                "The restraint has loads and no support. Add the support, with this mark or with its problem and node."
            )
        )
    )
    field = pl.when(pl.col("node").is_null()).then(pl.lit("tag")).otherwise(pl.lit("node"))
    return problems.problems(
        rows, message=message, support_id=pl.col("tag"), field=field, value=pl.coalesce("node", "tag")
    )


def _transferred(rows: pl.DataFrame, links: pl.DataFrame, found: list[pl.DataFrame]) -> pl.DataFrame:
    link, loads = rows["link"].to_numpy(), rows.select(COMPONENTS).to_numpy().astype(np.float64)
    matrices, route = transfer.from_column(links["matrix"]), links["route"].gather(link)
    is_member = (route == "member").to_numpy()
    # `axial` means something only in a member's own axes.
    signed = (rows["signs"] == "actual").to_numpy() | is_member
    uncovered = np.isnan(matrices.sum(axis=1))[link] & (loads != 0)
    for number, name in enumerate(COMPONENTS):
        message = (
            f"The restraint has a load {name}, and the transfer table has no unit load {name} for this joint. Add it."
        )
        lacking = rows.filter(uncovered[:, number]).unique(["file", "joint"], keep="first")
        found.append(problems.problems(lacking, message=message, field=name))
    moved = transfer.apply(np.nan_to_num(matrices), link, loads, signed)
    return rows.with_columns(
        *[pl.Series(name, moved[:, number]) for number, name in enumerate(COMPONENTS)],
        *[pl.col(name).alias(kept) for name, kept in zip(COMPONENTS, SOURCE_COMPONENTS, strict=True)],
        signs=pl.when(pl.Series(signed)).then("signs").otherwise(pl.lit("either", load_rows.SIGN)),
        route=route,
        at_centroid=route == "geometry",
    ).filter(~uncovered.any(axis=1))


def static_rows(cases: list[StaticCase], links: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A support's weight times accelerations, acting where its restraint does."""
    fed = links.drop("matrix").with_row_index("link").filter(pl.col("place") == "restraint")
    weighed = (pl.col("weight") >= 0) & pl.col("weight").is_not_nan()
    message = "The static cases need the support's weight, zero or more. Give it in the supports table."
    found = [problems.problems(fed.filter(~weighed.fill_null(False)), message=message, field="weight")]
    rows = [
        fed.filter(weighed).select(
            "joint",
            "link",
            pl.lit(case.name, pl.Categorical()).alias("load_case"),
            pl.lit(load_rows.level_setting(case.level, "[[static_cases]]"), load_rows.LEVEL).alias("level"),
            pl.lit(case.signs, load_rows.SIGN).alias("signs"),
            pl.lit("components", load_rows.FORM).alias("form"),
            *[
                (pl.col("weight") * g).alias(name)
                for name, g in zip(COMPONENTS, (*case.accelerations, 0, 0, 0), strict=True)
            ],
            pl.lit("plant.toml", pl.Categorical()).alias("file"),
            pl.lit(None, pl.UInt32).alias("line"),
            pl.lit(f"the support's weight × ({', '.join(f'{g:g}' for g in case.accelerations)}) g").alias("origin"),
        )
        for case in cases
    ]
    return _transferred(pl.concat(rows), links, found).drop("link"), problems.together(found)
