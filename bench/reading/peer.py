"""Does one job with yt, and prints its result and costs as JSON: peer.py JOB PATH [CAMERA]."""

import json
import math
import os
import resource
import sys
import time

# Threads that spin while they wait would count as work.
os.environ["OMP_WAIT_POLICY"] = "passive"

import yt

yt.set_log_level(40)


def open_output(path):
    return {"patches": int(yt.load(path).index.num_grids)}


def statistics(path):
    """The fastest way found: NumPy on each grid, with yt only to read it and to mask it."""
    dataset = yt.load(path)
    totals = {name: {"min": math.inf, "max": -math.inf, "integral": 0} for _, name in dataset.field_list}
    for grid in dataset.index.grids:
        leaves = grid.child_mask
        grid.get_data(dataset.field_list)
        for field in dataset.field_list if leaves.any() else []:
            values = grid[field].d if leaves.all() else grid[field].d[leaves]
            total = totals[field[1]]
            total["min"] = min(total["min"], float(values.min()))
            total["max"] = max(total["max"], float(values.max()))
            total["integral"] += float(values.sum() * grid.dds.d.prod())
        grid.clear_data()
    return totals


def quantities(path):
    """The usual way. One field at a time takes twice as long, and as much memory."""
    dataset = yt.load(path)
    cells, fields = dataset.all_data(), dataset.field_list
    extrema = cells.quantities.extrema(fields)
    means = cells.quantities.weighted_average_quantity(fields, ("index", "cell_volume"))
    volume = float(dataset.domain_width.prod())
    return {
        name: {"min": float(low), "max": float(high), "integral": float(mean) * volume}
        for (_, name), (low, high), mean in zip(fields, extrema, means)
    }


def first_image(path, camera_json):
    dataset, wanted = yt.load(path), json.loads(camera_json)
    scene = yt.create_scene(dataset, ("enzo", "Density"), lens_type="perspective")
    camera = scene.camera
    camera.resolution = (512, 512)
    camera.set_width(dataset.arr([wanted["width"], wanted["width"], wanted["distance"]], "code_length"))
    camera.set_focus(dataset.arr(wanted["center"], "code_length"))
    camera.set_position(dataset.arr(wanted["eye"], "code_length"), north_vector=wanted["up"])
    if not scene.render()[..., :3].any():
        sys.exit("yt drew a blank image.")
    return scene


def timed(action):
    start, start_cpu = time.perf_counter(), time.process_time()
    result = action()
    return result, {"seconds": time.perf_counter() - start, "cpuSeconds": time.process_time() - start_cpu}


def main(job, *args):
    jobs = {"open": open_output, "statistics": statistics, "quantities": quantities, "render": first_image}
    result, work = timed(lambda: jobs[job](*args))
    if job == "render":
        result = timed(result.render)[1]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    print(json.dumps({"result": result, **work, "processCpuSeconds": time.process_time(), "megabytes": peak / 1024}))


main(*sys.argv[1:])
