#!/bin/sh
#SBATCH --time=10
#SBATCH --output=results/%A-%a.log
sed -n "${SLURM_ARRAY_TASK_ID}p" points.csv | while IFS=, read -r id width height _; do
    result=$(java Beam.java "$width" "$height") || result='{"failure": "the simulator crashed"}'
    echo "{\"id\": \"$id\", ${result#\{}" > "results/$id.json"
done
