"""Prints the routes that PyVRP finds, as a .sol file. Arguments: a CVRPLIB file, seconds, a seed."""

import sys

import pyvrp
from pyvrp.stop import MaxRuntime


def main(path: str, seconds: float, seed: int) -> None:
    data = pyvrp.read(path, round_func="round")
    result = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False, display=False)
    for number, route in enumerate(result.best.routes(), 1):
        print(f"Route #{number}:", *(stop.idx + 1 for stop in route if stop.is_client()))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]))
