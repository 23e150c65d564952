"""What a variable's attributes say of its values: ranges, quality flags and the codes of a mask."""

import re
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.arrays import Array
from bulkflux._base.description import FILE, Fact
from bulkflux._base.errors import InputError, listed
from bulkflux._io.common.flagged import is_bad, with_flagged_count, with_flags_not_applied
from bulkflux._io.common.makers import SAMOS_BAD_LETTERS, USUAL_FLAGS, Maker
from bulkflux._io.common.sample import count_in_words
from bulkflux._io.common.types import ReadOptions, with_remark

LAND_FRACTIONS = ("lsm", "sftlf")  # ECMWF's and NCEP's; CMIP's
_SEA, _LAND = re.compile(r"(?<![a-z])(sea|ocean|water|lake)"), re.compile(r"land|ice")
_ONE_IS_LAND = re.compile(r"\b1 ?(for|is|over|=|:) ?land|land ?= ?1\b(?! ?=)", re.IGNORECASE)


def within_valid_range(array: xr.DataArray) -> xr.DataArray:
    """CF 2.5.1 and 8.1: values outside the range are missing, and it is of the packed values."""
    attrs, packing = array.attrs, array.encoding
    stated = attrs.get("valid_range", (attrs.get("valid_min"), attrs.get("valid_max")))
    limits = [
        np.ravel(limit)[0] for limit in (stated if isinstance(stated, tuple) else np.ravel(stated))
    ]
    if len(limits) != 2 or array.dtype.kind == "b":
        return array
    stored = np.dtype(packing.get("dtype", array.dtype))
    scale, offset = (
        float(np.ravel(packing.get(k, v))[0]) for k, v in (("scale_factor", 1), ("add_offset", 0))
    )
    result = array
    if isinstance(special := attrs.get("special_value"), np.number):  # SAMOS's code for overflow
        result = array.where(array != special)
    for sense, limit in zip((1, -1), limits, strict=True):
        if not isinstance(limit, np.integer | np.floating):
            continue
        bound, side, slack = float(limit), sense, 1e-6 * abs(float(limit))
        # Many files break the rule, and give packed integers a range of unpacked reals.
        if isinstance(limit, np.integer) or stored.kind == "f":
            if str(packing.get("_Unsigned")).lower() == "true" and bound < 0:
                bound += 2.0 ** (8 * stored.itemsize)
            bound, side = bound * scale + offset, sense * int(np.sign(scale))
            slack = 1e-6 * max(abs(bound), abs(offset)) if stored.kind == "f" else abs(scale) / 2
        result = result.where(result >= bound - slack if side > 0 else result <= bound + slack)
    result.attrs, result.encoding = attrs, packing
    return result


def missing_codes(array: xr.DataArray) -> Fact | None:
    codes = [
        c for key in ("_FillValue", "missing_value") for c in np.ravel(array.encoding.get(key, ()))
    ]
    numbers = (code for code in codes if isinstance(code, np.number) and not np.isnan(code))
    words = dict.fromkeys(f"{code:g}" for code in numbers)
    if {"valid_range", "valid_min", "valid_max"} & array.attrs.keys():
        words["what is outside its valid range"] = None
    return Fact(listed(words)) if words else None


class Flags(NamedTuple):
    names: str
    bad: xr.Variable | None  # None if the file does not say what the flags mean
    origin: str = FILE

    def applied_to(self, array: xr.DataArray) -> xr.DataArray:
        if self.bad is None:
            return array
        result = array.where(~xr.DataArray(self.bad))
        result.attrs, result.encoding = array.attrs, array.encoding
        return result

    def reported_on(
        self,
        array: xr.DataArray,
        source: xr.DataArray,
        level: Mapping[Hashable, int],
        options: ReadOptions,
    ) -> xr.DataArray:
        if self.bad is None:
            return with_flags_not_applied(array, str(source.name), self.names)
        count = count_in_words(xr.DataArray(source.variable.notnull() & self.bad).isel(level))
        return with_flagged_count(
            array, str(source.name), Fact(self.names, self.origin), count, options
        )


def flags_of(array: xr.DataArray, dataset: xr.Dataset, makers: list[Maker]) -> Flags | None:
    if "qcindex" in array.attrs and "flag" in dataset and dataset["flag"].dtype.kind in "SO":
        return _samos_flags(array, dataset["flag"])
    maker = next((maker for maker in makers if maker.flags), None)
    names = str(array.attrs.get("ancillary_variables", "")).replace(",", " ").split()
    names += [maker.flags.format(array.name)] if maker else []
    usual = {pattern.format(array.name).lower() for pattern in USUAL_FLAGS}
    names += [str(name) for name in dataset.variables if str(name).lower() in usual]
    found = [dataset[name] for name in dict.fromkeys(names) if name in dataset.variables]
    found = [f for f in found if _is_quality(f) and set(f.dims) <= set(array.dims)]
    bad, used, origin = None, [], FILE
    for flags in found:
        these = _bad_by_meanings(flags)
        if these is None:
            these = _bad_by_assessments(flags, dataset.attrs)
        if these is None and maker and flags.dtype.kind in "iuf" and maker.bad_flags:
            these, origin = flags.isin(maker.bad_flags).variable, maker.name
        if these is not None:
            bad = these if bad is None else bad | these
            used.append(flags)
    return Flags(listed(str(f.name) for f in used or found), bad, origin) if found else None


def _is_quality(array: xr.DataArray) -> bool:
    words = f"{array.name} {array.attrs.get('standard_name')} {array.attrs.get('long_name')}"
    return array.dtype.kind in "iufSUO" and bool(re.search("qc|flag|quality|qartod", words.lower()))


def _codes(attrs: Mapping[Any, Any], key: str) -> dict[float, str]:
    """Return the meaning of each of the flag_values or flag_masks, which may be written as text."""
    meanings = str(attrs.get("flag_meanings", "")).lower().replace(",", " ").split()
    stated = attrs.get(key, ())
    numbers: Array = np.ravel(re.findall(r"-?\d+", stated) if isinstance(stated, str) else stated)
    return (
        dict(zip(numbers.astype(float), meanings, strict=True))
        if len(numbers) == len(meanings)
        else {}
    )


def _bits_set(array: xr.DataArray, bits: int) -> xr.DataArray:
    return (array.fillna(0).astype(np.int64) & bits) != 0


def _bad_by_meanings(flags: xr.DataArray) -> xr.Variable | None:
    attrs = {str(key).removeprefix("quality_control_"): v for key, v in flags.attrs.items()}
    if flags.dtype.kind not in "iuf":
        return _bad_letters(flags, attrs)
    if "flag_assessments" in attrs:
        return None
    values, masks = _codes(attrs, "flag_values"), _codes(attrs, "flag_masks")
    if values and not masks:
        bad = [code for code, meaning in values.items() if is_bad(meaning)]
        return flags.isin(bad).variable if bad else None
    bits = sum(int(bit) for bit, meaning in masks.items() if is_bad(meaning))
    return _bits_set(flags, bits).variable if bits and not values else None


def _bad_letters(flags: xr.DataArray, attrs: Mapping[str, Any]) -> xr.Variable | None:
    letters = re.findall(r"\w+", str(attrs.get("flag_values", "")))
    meanings = str(attrs.get("flag_meanings", "")).split()
    if not letters or len(letters) != len(meanings):
        return None
    bad = [letter for letter, meaning in zip(letters, meanings, strict=True) if is_bad(meaning)]
    cells = (c.decode("latin-1") if isinstance(c, bytes) else c for c in flags.values.flat)
    return xr.Variable(flags.dims, np.reshape([cell in bad for cell in cells], flags.shape))


def _bad_by_assessments(flags: xr.DataArray, of_file: Mapping[Any, Any]) -> xr.Variable | None:
    """ARM assesses each bit as Bad or Indeterminate, for one variable or for the whole file."""
    if flags.dtype.kind not in "iuf":
        return None
    stated = " ".join(map(str, np.ravel(flags.attrs.get("flag_assessments", ()))))
    assessed = {**flags.attrs, "flag_meanings": stated}
    if values := _codes(assessed, "flag_values"):
        return flags.isin([code for code, word in values.items() if is_bad(word)]).variable
    words = _codes(assessed, "flag_masks")
    for attrs in (flags.attrs, of_file):
        bits = ((re.fullmatch(r"(?:qc_)?bit_(\d\d?)_assessment", str(key)), key) for key in attrs)
        words = words or {2 ** (int(bit[1]) - 1): str(attrs[key]) for bit, key in bits if bit}
    bad = sum(int(bit) for bit, word in words.items() if is_bad(word) and 0 < bit < 2**62)
    return _bits_set(flags, bad).variable if words else None


def _samos_flags(array: xr.DataArray, flag: xr.DataArray) -> Flags | None:
    if flag.dims != array.dims:
        return None
    at = int(np.ravel(array.attrs["qcindex"])[0]) - 1
    texts = (cell if isinstance(cell, bytes) else str(cell).encode() for cell in flag.values.flat)
    bad = [len(text) > at and text[at] in SAMOS_BAD_LETTERS for text in texts]
    return Flags("flag", xr.Variable(flag.dims, np.reshape(bad, flag.shape)), "SAMOS")


def is_land_fraction(array: xr.DataArray) -> bool:
    standard = array.attrs.get("standard_name")
    return array.name in LAND_FRACTIONS or standard in ("land_binary_mask", "land_area_fraction")


def as_sea_mask(array: xr.DataArray, source: xr.DataArray, one_is_land: bool) -> xr.DataArray:
    """Make a mask 1 over the sea, if its attributes or its maker give its codes other meanings."""
    attrs = source.attrs
    masks = _codes(attrs, "flag_masks")
    counted = {"flag_values": range(len(str(attrs.get("flag_meanings", "")).split()))}
    codes = masks or _codes(counted | attrs, "flag_values")
    sea = [code for code, word in codes.items() if _SEA.search(word) and not _LAND.search(word)]
    land = [code for code, word in codes.items() if "land" in word]
    if masks and land:
        result = ~_bits_set(array, int(sum(land)))
    elif sea or land:
        result = array.isin(sea) if sea else ~array.isin(land)
    elif codes:
        raise InputError(
            f"The mask {source.name} means {attrs['flag_meanings']!r}, and not sea and land. "
            f"Leave it out with {remedies.variable('mask', None)}."
        )
    elif is_land_fraction(source):
        result = array < (50 if attrs.get("units") == "%" else 0.5)
    elif one_is_land or any(
        _ONE_IS_LAND.search(str(attrs.get(k))) for k in ("long_name", "description", "comment")
    ):
        result = array != 1
    else:
        return array
    mask = result.astype(np.float32).where(array.notnull()).assign_attrs(array.attrs)
    return with_remark(mask, "turned into 1 over the sea")
