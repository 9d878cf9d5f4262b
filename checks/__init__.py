"""Engineering alone: formulas, criteria, materials and sections. Frames in, frames out."""

__all__: list[str] = []
