"""Reads every folder of .vdb files below a folder with OpenVDB, and prints what is in them as JSON."""
import json
import math
import sys
from pathlib import Path

import pyopenvdb as vdb


def describe(path, points):
    grids = {grid.name: grid for grid in vdb.readAll(str(path))[0]}
    density, mask = grids["density"], grids["mask"]
    for stored in vdb.readAllGridMetadata(str(path)):
        grid = grids[stored.name]
        assert stored["file_voxel_count"] == grid.activeVoxelCount()
        if grid.activeVoxelCount():
            assert (stored["file_bbox_min"], stored["file_bbox_max"]) == grid.evalActiveVoxelBoundingBox()
        assert grid.gridClass == "fog volume" and grid.background == 0
    assert density.transform == mask.transform

    # Voxel by voxel, since the patches of a deep level lie too far apart for an array.
    weight_at = mask.getConstAccessor().getValue
    voxels = [(voxel.value, weight_at(voxel.min)) for voxel in density.citerOnValues()]
    volume = math.prod(density.transform.voxelSize())

    def at(point):
        index = density.transform.worldToIndex(point)
        voxel = tuple(round(each) for each in index)
        return {
            "density": density.getConstAccessor().getValue(voxel),
            "mask": mask.getConstAccessor().getValue(voxel),
            "offCentre": max(abs(a - b) for a, b in zip(index, voxel)),
        }

    return {
        "grids": list(grids),
        "metadata": density.metadata,
        "voxels": density.activeVoxelCount(),
        "leafCells": mask.activeVoxelCount(),
        "range": density.evalMinMax(),
        "integral": sum(value * weight for value, weight in voxels) * volume,
        "unmaskedIntegral": sum(value for value, _ in voxels) * volume,
        "volume": sum(weight for _, weight in voxels) * volume,
        "points": [at(point) for point in points],
    }


root = Path(sys.argv[1])
wanted = json.loads((root / "points.json").read_text())
found = {}
for file in sorted(root.glob("*/*.vdb")):
    folder, level = file.parent.name, file.stem.rsplit("_level", 1)[1]
    found.setdefault(folder, {})[level] = describe(file, wanted.get(folder, {}).get(level, []))
print(json.dumps(found))
