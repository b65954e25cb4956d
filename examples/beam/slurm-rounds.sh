#!/bin/sh
# Runs the beam's study on Slurm, as one job array for each round. Run it in this folder, with chorda on the PATH.
set -eu
mkdir -p results
fruitless=0
while [ "$fruitless" -lt 5 ]; do
    chorda ask beam.toml > points.csv || exit $(($? == 3 ? 0 : 2)) # The status is 3 once the run has ended.

    # Each task takes the line of points.csv that has its number.
    status=0
    job=$(sbatch --parsable --wait --array="2-$(($(wc -l < points.csv)))" slurm-job.sh) || status=$?
    if [ -z "$job" ] && [ "$status" -ne 0 ]; then
        exit "$status" # Slurm refused the job, which is no fault of the points.
    fi

    # A task that Slurm has ended, as at its time limit, leaves no result.
    sed '1d; s/,.*//' points.csv | while read -r id; do
        if [ ! -s "results/$id.json" ]; then
            echo "{\"id\": \"$id\", \"failure\": \"Slurm ended its task in job $job, with status $status\"}" > "results/$id.json"
        fi
    done
    if grep -qv '"failure"' results/*.json; then fruitless=0; else fruitless=$((fruitless + 1)); fi
    chorda tell beam.toml results/*.json
    rm results/*.json
done
echo "Five rounds in a row gave no value. See the logs in results, mend the cause, and run this again." >&2
exit $((status == 0 ? 1 : status))
