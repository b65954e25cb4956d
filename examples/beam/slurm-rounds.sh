#!/bin/sh
# Runs the beam's study on Slurm, as one job array for each round. Run it in this folder, with chorda on the PATH.
set -eu
mkdir -p results
while true; do
    chorda ask beam.toml > points.csv || exit $(($? == 3 ? 0 : 1)) # The status is 3 once the run has ended.
    # Each task takes the line of points.csv that has its number. One that Slurm ends is asked for again.
    sbatch --wait --array="2-$(wc -l < points.csv)" slurm-job.sh || true
    chorda tell beam.toml results/*.json
    rm results/*.json
done
