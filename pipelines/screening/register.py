"""What a plant is made of: its supports, joints and links. A night on which only loads changed takes a kept copy."""

from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from connectors.parse_cache import keep_frames, kept_frames
from pipelines import problems
from pipelines.loads.links import Links, read_links
from pipelines.plant.folder import Plant
from pipelines.plant.joints import Joints, read_joints
from pipelines.plant.reader import Reader
from pipelines.plant.supports import read_supports
from pipelines.plant.survey import Survey

_OF_KIND = "kind "


@dataclass(frozen=True)
class Register:
    supports: pl.DataFrame
    joints: Joints
    links: Links
    # What the files' readers found, apart from the problems of the joints and links.
    problems: pl.DataFrame
    remarks: list[str]
    was_kept: bool = False


def read_register(plant: Plant, reader: Reader) -> Register:
    reader = replace(reader, problems=[], remarks=[])
    supports = read_supports(plant, reader)
    joints = read_joints(plant, reader, supports)
    links = read_links(plant, reader, joints, supports)
    return Register(supports, joints, links, problems.together(reader.problems), reader.remarks)


def register_name(survey: Survey) -> str:
    """By the digest of the software, the settings and every file but the loads."""
    return f"register-{survey.context[:32]}"


def keep_register(register: Register, folder: Path) -> None:
    frames = {
        "supports": register.supports,
        "index": register.joints.index,
        "joint problems": register.joints.problems,
        "links": register.links.joints,
        "restraints": register.links.supports,
        "link problems": register.links.problems,
        "problems": register.problems,
        "remarks": pl.Series("remark", register.remarks, pl.String).to_frame(),
    }
    keep_frames(frames | {_OF_KIND + kind: frame for kind, frame in register.joints.typed.items()}, folder)


def kept_register(folder: Path) -> Register | None:
    if (frames := kept_frames(folder)) is None:
        return None
    typed = {name.removeprefix(_OF_KIND): frame for name, frame in frames.items() if name.startswith(_OF_KIND)}
    return Register(
        frames["supports"],
        Joints(frames["index"], typed, frames["joint problems"]),
        Links(frames["links"], frames["restraints"], frames["link problems"]),
        frames["problems"],
        frames["remarks"]["remark"].to_list(),
        was_kept=True,
    )
