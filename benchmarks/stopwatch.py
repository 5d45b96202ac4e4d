"""Times one solve for each line of JSON that it reads, with whichever awns_opt is on the path."""

import json
import sys
import time
import warnings

from awns_opt import Instance, solve

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for line in sys.stdin:
        arguments, options = json.loads(line)
        instance, start = Instance(**arguments), time.perf_counter()
        solution = solve(instance, **options)
        seconds = time.perf_counter() - start
        rank = None if solution.stopped_by else [str(number) for number in solution.rank or ()]
        print(json.dumps([seconds, rank]), flush=True)
