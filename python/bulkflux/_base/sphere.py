"""Positions, directions and areas on the sphere. A point is a unit vector on the last axis."""

import numpy as np

from bulkflux._base.arrays import Array

EARTH_RADIUS = 6.371e6  # m


def points_at(longitude: Array, latitude: Array) -> Array:
    lon, lat = np.broadcast_arrays(
        np.radians(longitude, dtype=float), np.radians(latitude, dtype=float)
    )
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], -1)


def dot(one: Array, other: Array) -> Array:
    return np.einsum("...k,...k->...", one, other)


def normalised(vectors: Array) -> Array:
    return vectors / np.maximum(np.sqrt(dot(vectors, vectors)), 1e-300)[..., None]


def east_and_north(longitude: Array, latitude: Array) -> tuple[Array, Array]:
    """Return the unit vectors. At a pole they are those of the given meridian."""
    return points_at(longitude + 90.0, 0 * latitude), points_at(longitude, latitude + 90.0)


def axis_angle(longitude: Array, latitude: Array, axis: int = -1) -> Array:
    """Return the angle from east to an axis of a grid, counterclockwise, in radians."""
    longitude, latitude = np.asarray(longitude, float), np.asarray(latitude, float)
    points, axis = points_at(longitude, latitude), axis % longitude.ndim
    if points.shape[axis] < 2:
        return np.zeros(longitude.shape)
    along = np.gradient(points, axis=axis, edge_order=2 if points.shape[axis] > 2 else 1)
    east, north = east_and_north(longitude, latitude)
    angle = np.arctan2(dot(along, north), dot(along, east))
    on_parallel = np.ptp(latitude, axis, keepdims=True) == 0  # There it is 0 or pi exactly.
    return np.where(on_parallel, np.pi * (np.abs(angle) > np.pi / 2), angle)


def rotated(u: Array, v: Array, cos: Array, sin: Array) -> tuple[Array, Array]:
    """Return a vector turned counterclockwise; that is, along axes turned as far clockwise."""
    return u * cos - v * sin, v * cos + u * sin


def corners_around(points: Array) -> Array:
    """Return the (ny + 1, nx + 1) corners that lie midway between the centres of a grid."""
    padded = np.pad(points, ((1, 1), (1, 1), (0, 0)), "reflect", reflect_type="odd")
    return normalised(padded[:-1, :-1] + padded[:-1, 1:] + padded[1:, :-1] + padded[1:, 1:])


def polygon_areas(vertices: Array) -> Array:
    """Return the areas on the unit sphere of convex polygons, whose vertices may repeat."""
    first, second, third = vertices[..., :1, :], vertices[..., 1:-1, :], vertices[..., 2:, :]
    # Van Oosterom and Strackee (1983), in differences so that small cells keep their digits
    volume = dot(first, np.cross(second - first, third - first))
    cosines = 1 + dot(first, second) + dot(second, third) + dot(third, first)
    return np.abs(2 * np.arctan2(volume, cosines).sum(-1))
