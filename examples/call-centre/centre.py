"""One day of a call centre, event by event: python3 centre.py MORNING MIDDAY EVENING SEED."""

import heapq
import json
import random
import sys

SHIFT = 240  # minutes
CALLS_A_MINUTE = (2.0, 3.5, 1.5)
MEAN_TALK = 4.0
MEAN_PATIENCE = 3.0
PROMPT = 0.5  # a call that is answered within this many minutes counts as prompt


def day(agents: list[int], seed: int) -> dict[str, float]:
    # Each caller draws the same numbers whatever the staffing is, so one seed is the same day for every design.
    stream = random.Random(seed)
    calls = prompt = lost = 0
    for count, rate in zip(agents, CALLS_A_MINUTE, strict=True):
        free_at = [0.0] * count
        now = stream.expovariate(rate)
        while now < SHIFT:
            talk, patience = stream.expovariate(1 / MEAN_TALK), stream.expovariate(1 / MEAN_PATIENCE)
            wait = max(0.0, free_at[0] - now)
            calls += 1
            if wait > patience:
                lost += 1
            else:
                prompt += wait <= PROMPT
                heapq.heapreplace(free_at, now + wait + talk)
            now += stream.expovariate(rate)
    return {"lost": lost, "service": prompt / calls}


if __name__ == "__main__":
    *staffing, chosen_seed = map(int, sys.argv[1:])
    print(json.dumps(day(staffing, chosen_seed)))
