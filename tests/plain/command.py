"""The plain implementation as an ordinary command: `python command.py SWITCH GENES [L]`."""

import re
import sys

if __name__ == "__main__":
    from implementation import Plain  # beside this file, when it is run as a script

    switch, path, *threshold = sys.argv[1:]
    with sys.stdin if path == "-" else open(path) as file:
        genes = [re.sub(r"\)[^:,);]+", ")", line.strip()) for line in file]  # without supports
    genes = [re.sub(r":[^(),:]+;", ";", gene) for gene in genes]  # or a length at the root
    taxa = sorted({name for gene in genes for name in re.findall(r"[(,]([^(),:]+)", gene)})
    request = {"stage": "recursive_wqdc" if threshold else "wqdc", "taxa": taxa, "genes": genes}
    options = {"threshold": float(threshold[0])} if threshold else {}
    print(Plain(switch).answer(request | options))
