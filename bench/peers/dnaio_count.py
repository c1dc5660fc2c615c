"""Counts records and bases with dnaio. It times itself, as the JavaScript libraries do, to leave start-up out."""

import json
import sys
import time

import dnaio


def count(path):
    records = bases = 0
    # With a thread, gzip is inflated by another process, which doubles the speed.
    with dnaio.open(path, open_threads=1) as reader:
        for records, record in enumerate(reader, 1):
            bases += len(record)
    return {"records": records, "bases": bases}


start = time.perf_counter()
counts = count(sys.argv[1])
print(json.dumps({"counts": counts, "metrics": {"seconds": time.perf_counter() - start}}))
