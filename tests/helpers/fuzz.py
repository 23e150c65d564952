"""Feed damaged files to the parsers, under a cap on time and memory.

    python tests/helpers/fuzz.py ROUNDS [SEED]

A file must be read, or refused with a message. Anything else is printed, and fails the run.
"""

import os
import random
import re
import resource
import signal
import sys
import tempfile
import traceback
import warnings
from pathlib import Path

import bulkflux
from bulkflux._cli import cli
from click.testing import CliRunner
from support import CONFIG, CONTROL, ROOT, write_forcing_files, write_records

TABLE = b"""Cruise 7
date;station;Wind (kt);Air temp (\xc2\xb0C);RH;SST;lat
31.01.2024 06:00;"A;1";15,5;18,0;75;20,1;12,5
31.01.2024 07:00;B;NaN;-999;80 %;1.020,5;
"""
SPACED = b"""year month day hour wspd wdir ta q sst
- - - - m/s deg C g/kg C
2020 2 29 24 8 NNE 18 9 20
"""
WORDS = [
    b"0", b"-1", b"1e400", b"nan", b"inf", b"99999999999999999999", b"2147483648", b"1.5",
    b'"', b"'",
    b"\0", b"\xff", b"\n", b"\r", b"\t", b",", b";", b"[", b"]", b"(", b")", b"{}", b"[]", b"[[]]",
    b"%", b"%y4", b"#", b"@", b"*", b"true", b'""', b'"*"', b'"."', b'"~x"', b"\xef\xbb\xbf",
    b"0000-00-00", b'"0000-01-01"', b"9999-12-31", b"06:00:00", b"time", b"flag", b"row",
    b"latitude", b"template", b"sequential", b"LEVELS",
    b"\xd9\xa3", b"\xc2\xb2", b"9" * 5000, b"(" * 3000,
]  # fmt: skip


def damaged(content, rng):
    parts = re.split(rb'([\s;,="\[\]]+)', content)
    for _ in range(rng.choice([1, 1, 1, 2, 5])):
        at, other = rng.randrange(len(parts)), rng.randrange(len(parts))
        choice = rng.randrange(7)
        if choice < 2:
            parts[at] = rng.choice(WORDS)
        elif choice == 2:
            parts[at] = parts[other]
        elif choice == 3:
            parts[at] += rng.choice(WORDS)
        elif choice == 4:
            parts[at : at + rng.choice([1, 2, 8, 10**6])] = [b""]
        elif choice == 5:
            parts[at:at] = parts[other : other + 6] * rng.choice([1, 50])
        else:
            parts[at] = rng.randbytes(len(parts[at]))
    return b"".join(parts)


def command(*words):
    CliRunner().invoke(cli, words, catch_exceptions=False)


def table(path):
    command("compute", path, "-o", "out.nc")
    command("inspect", path)
    bulkflux.read(path)


def records(path):
    bulkflux.read_records(path, "wind", (3, 4), units="si", sequential=True).load()


def too_slow(*_):
    raise RuntimeError("The time is up.")


def main(rounds, seed=0):
    write_forcing_files(Path())
    write_records(Path("data.bin"))
    write_records(Path("records"), layout=1)
    targets = [
        ("in.csv", TABLE, table),
        ("in.dat", SPACED, table),
        (
            "in.txt",
            (ROOT / "examples/data/buoy.txt").read_bytes()[:600].rpartition(b"\n")[0],
            table,
        ),
        (
            "in.ctl",
            (CONTROL + "@ slprs Int32 n 1\n").encode(),
            lambda path: bulkflux.read(path).load(),
        ),
        ("in.bin", Path("records").read_bytes(), records),
        ("in.toml", CONFIG.encode(), lambda path: command("forcing", path)),
    ]
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGALRM, too_slow)
    resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
    rng, faults = random.Random(seed), set()
    for _ in range(rounds):
        for name, sound, parse in targets:
            Path(name).write_bytes(content := damaged(sound, rng))
            signal.alarm(20)
            try:
                parse(name)
            except bulkflux.InputError:
                pass
            except Exception as error:
                ours = [
                    f for f in traceback.extract_tb(error.__traceback__) if "bulkflux" in f.filename
                ]
                if (place := f"{ours[-1].filename}:{ours[-1].lineno}") not in faults:
                    print(f"{place}: {error!r:.200}\n    {content!r:.700}")
                faults.add(place)
    print(f"{rounds * len(targets)} files, {len(faults)} faults")
    return bool(faults)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        # Nested, so that a damaged path that climbs out still lands in the folder
        os.makedirs(inner := Path(folder, "a", "b"))
        os.chdir(inner)
        sys.exit(main(*map(int, sys.argv[1:])))
