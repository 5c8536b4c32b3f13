"""A program that speaks protocol 1. Its argument is what it adds to each sum: 2 is right."""

import json
import sys
from itertools import product

if __name__ == "__main__":
    print(json.dumps({"protocol": 1, "stages": ["quartet_distances"]}), flush=True)
    for line in sys.stdin:
        request = json.loads(line)
        taxa = request["taxa"]
        d = {x: {y: 0 if x == y else int(sys.argv[1]) for y in taxa} for x in taxa}
        for quartet in request["quartets"]:
            for x, y in product(quartet["taxa"][:2], quartet["taxa"][2:]):
                d[x][y] = d[y][x] = d[x][y] + quartet["weight"]
        print(json.dumps({"result": [list(d[x].values()) for x in taxa]}), flush=True)
