#!/bin/sh
# Runs the beam's study on Slurm without rounds, and with no process that has to stay. Remove batch_size from beam.toml,
# and run this once in this folder, with chorda on the PATH. After each simulation it runs again, as a short job.
set -eu
mkdir -p results

if [ $# -gt 0 ]; then
    # A simulation that crashed, or that Slurm ended, has left no result.
    result=$(grep '^{' "results/$1/output" || echo '{"failure": "its job gave no result"}')
    echo "{\"id\": \"$1\", ${result#\{}" | chorda tell beam.toml
fi

status=0
points=$(chorda ask beam.toml) || status=$?
if [ "$status" -eq 3 ]; then # The run has ended, so what is still running can no longer matter.
    exec scancel --user="$(id -un)" --name=beam-simulation
elif [ "$status" -ne 0 ]; then
    exit "$status"
fi

echo "$points" | sed 1d | while IFS=, read -r id width height _; do
    mkdir "results/$id" 2> /dev/null || continue # Another turn has submitted this point.
    job=$(sbatch --parsable --job-name=beam-simulation --time=10 --output="results/$id/output" \
        --wrap="java Beam.java $width $height") || { status=$?; rmdir "results/$id"; exit "$status"; }
    sbatch --dependency="afterany:${job%%;*}" --time=5 --output="results/$id/turn" slurm-busy.sh "$id"
done
