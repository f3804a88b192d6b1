"""Makes public/samples from the full outputs: python3 scripts/make-samples.py RUNS (needs h5py)."""

import shutil
import sys
from pathlib import Path

import h5py
import numpy as np

SAMPLES = Path(__file__).parent.parent / "public" / "samples"
# Below this, the index of a chunked dataset costs more than compression saves.
SMALLEST_COMPRESSED_BYTES = 2048
CHOMBO_CHUNK_VALUES = 2**16
CHOMBO_COMPONENTS = 2
ENZO_KEPT = {"Density", "Temperature", "x-velocity", "particle_mass"} | {f"particle_position_{a}" for a in "xyz"}


def copy_attributes(source, target):
    for name in source.attrs:
        target.attrs.create(name, source.attrs[name], dtype=source.attrs.get_id(name).dtype)


def store(group, name, values, chunks=None):
    if values.nbytes < SMALLEST_COMPRESSED_BYTES:
        return group.create_dataset(name, data=values)
    return group.create_dataset(
        name, data=values, chunks=chunks or values.shape, shuffle=True, compression="gzip", compression_opts=9
    )


def copy_group(source, target, keep):
    copy_attributes(source, target)
    for name in source:
        link = source.get(name, getlink=True)
        if not isinstance(link, h5py.HardLink):
            target[name] = link
        elif isinstance(source[name], h5py.Group):
            copy_group(source[name], target.create_group(name), keep)
        elif keep(name):
            copy_attributes(source[name], store(target, name, source[name][...]))


def repack(source, target, keep=lambda name: True):
    target.parent.mkdir(parents=True, exist_ok=True)
    with h5py.File(source) as old, h5py.File(target, "w", libver=("v110", "v110")) as new:
        copy_group(old, new, keep)


def enzo(source, target):
    repack(source.with_suffix(".cpu0000"), target.with_suffix(".cpu0000"), ENZO_KEPT.__contains__)
    for suffix in ("", ".hierarchy"):
        shutil.copyfile(source.with_suffix(suffix), target.with_suffix(suffix))


def chombo(source, target):
    """Keeps the first components. Within a box, each component is one contiguous run."""
    repack(source, target, lambda name: not name.startswith("data:"))
    with h5py.File(source) as old, h5py.File(target, "r+", libver=("v110", "v110")) as new:
        components = old.attrs["num_components"]
        for dropped in range(CHOMBO_COMPONENTS, components):
            del new.attrs[f"component_{dropped}"]
        new.attrs.modify("num_components", CHOMBO_COMPONENTS)
        del new["Expressions"]
        for level in (f"level_{n}" for n in range(old.attrs["num_levels"])):
            offsets = old[level]["data:offsets=0"][...]
            boxes = np.split(old[level]["data:datatype=0"][...], offsets[1:-1])
            values = np.concatenate([box.reshape(components, -1)[:CHOMBO_COMPONENTS].ravel() for box in boxes])
            store(new[level], "data:datatype=0", values, (min(len(values), CHOMBO_CHUNK_VALUES),))
            store(new[level], "data:offsets=0", offsets // components * CHOMBO_COMPONENTS)
            new[level]["data_attributes"].attrs.modify("comps", CHOMBO_COMPONENTS)


runs = Path(sys.argv[1])
enzo(runs / "enzo/cosmology/RD0005/RD0005", SAMPLES / "cosmology/RD0005")
enzo(runs / "enzo/deep_collapse/DD0004/collapse0004", SAMPLES / "collapse/collapse0004")
repack(runs / "hyperion/amr-protostar/protostar.rtout", SAMPLES / "protostar.rtout")
repack(runs / "hyperion/oct-spiral-galaxy/galaxy.rtout", SAMPLES / "galaxy.rtout")
chombo(runs / "chombo/blast_clouds/plot.000012.3d.hdf5", SAMPLES / "blast.hdf5")
