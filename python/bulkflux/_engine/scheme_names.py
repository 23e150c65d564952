"""The names of the schemes, with those that most people should use first."""

from bulkflux._engine import kernel

USUAL = {
    "coare3p6": "buoys and ships",
    "ncar": "OMIP's protocol",
    "ncar_converged": "the same without its jumps",
    "ecmwf": "ERA5",
    "kondo": "MRI.COM, and the most speed",
}
OTHERS = tuple(name for name in kernel.SCHEMES if name not in USUAL)
SCHEMES = (*USUAL, *OTHERS)
