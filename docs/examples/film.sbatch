#!/bin/bash
#SBATCH --job-name=film
#SBATCH --array=1-20
#SBATCH --cpus-per-task=8
#SBATCH --mem=8G
#SBATCH --time=02:00:00
#SBATCH --output=film-%A_%a.log

# Draws one film as a job array. The arguments go to "amrscope render":
#
#   job=$(sbatch --parsable film.sbatch DD0042 --film dive --seconds 30 --size 3840x2160)
#   sbatch --dependency=afterok:$job --wrap "ffmpeg -framerate 30 -i frames/f_%05d.png \
#     -vf scale=out_color_matrix=bt709,format=yuv420p -colorspace bt709 -color_primaries bt709 \
#     -color_trc iec61966-2-1 -crf 16 -movflags +faststart film.mp4"
#
# If tasks fail or run out of time, submit the whole array again: finished frames are skipped.
# The array must run from 1 without gaps. Its size may differ from one submission to the next.

exec amrscope render "$@" --out frames/f_%05d.png --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
