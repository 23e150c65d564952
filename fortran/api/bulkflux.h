/* bulkflux: air-sea fluxes of momentum, heat and fresh water.
 *
 * Heat and fresh water are positive into the ocean; evaporation is positive upward. Temperatures
 * are in degC and pressures in hPa in both systems of units. The functions keep no state, print
 * nothing, and may be called from many threads at once.
 */
#ifndef BULKFLUX_H
#define BULKFLUX_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    BULKFLUX_SCHEME_KONDO = 1, BULKFLUX_SCHEME_KARA = 2, BULKFLUX_SCHEME_LARGE_POND = 3,
    BULKFLUX_SCHEME_KONDO_FULL = 4, BULKFLUX_SCHEME_NCAR = 5, BULKFLUX_SCHEME_NCAR2004 = 6,
    BULKFLUX_SCHEME_COARE3P0 = 7, BULKFLUX_SCHEME_COARE3P5 = 8, BULKFLUX_SCHEME_COARE3P6 = 9,
    BULKFLUX_SCHEME_ECMWF = 10, BULKFLUX_SCHEME_SEA_ICE = 11, BULKFLUX_SCHEME_SIMILARITY = 12
};
enum { BULKFLUX_SI = 1, BULKFLUX_CGS };
enum { BULKFLUX_HEAT_BULK = 0, BULKFLUX_HEAT_RESTORE = 1 };
enum { BULKFLUX_FRESHWATER_BULK = 0, BULKFLUX_FRESHWATER_RESTORE = 1 };
enum { BULKFLUX_SURFACE_FREE = 0, BULKFLUX_SURFACE_RIGID_LID = 1 };
enum {
    BULKFLUX_WATER_TYPE_I = 0, BULKFLUX_WATER_TYPE_IA = 1, BULKFLUX_WATER_TYPE_IB = 2,
    BULKFLUX_WATER_TYPE_II = 3, BULKFLUX_WATER_TYPE_III = 4
};

/* The bits of a point's flag. Land, missing and impossible points get zero fluxes. */
enum {
    BULKFLUX_FLAG_MISSING = 1, BULKFLUX_FLAG_INVALID = 2, BULKFLUX_FLAG_CLAMPED = 4,
    BULKFLUX_FLAG_NOT_CONVERGED = 8
};

/* What the functions return. Unless it is OK, every output is zero and every flag is INVALID. */
enum { BULKFLUX_STATUS_OK = 0, BULKFLUX_STATUS_BAD_OPTION = 1, BULKFLUX_STATUS_MISSING_INPUT = 2 };

enum { BULKFLUX_MESSAGE_SIZE = 256, BULKFLUX_FRESHWATER_SUM_SIZE = 16 };

/* The parts of BULKFLUX_SCHEME_SIMILARITY. */
enum {
    BULKFLUX_FUNCTIONS_KONDO = 0, BULKFLUX_FUNCTIONS_BUSINGER = 1, BULKFLUX_FUNCTIONS_LINEAR = 2,
    BULKFLUX_FUNCTIONS_ITO = 3
};
enum {
    BULKFLUX_ROUGHNESS_KONDO = 0, BULKFLUX_ROUGHNESS_CHARNOCK = 1, BULKFLUX_ROUGHNESS_SMOOTH = 2,
    BULKFLUX_ROUGHNESS_FIXED = 3
};
enum {
    BULKFLUX_SUBLAYER_KONDO = 0, BULKFLUX_SUBLAYER_NONE = 1, BULKFLUX_SUBLAYER_OWEN_THOMSON = 2,
    BULKFLUX_SUBLAYER_SHEPPARD = 3, BULKFLUX_SUBLAYER_KONDO_FIT = 4
};
enum { BULKFLUX_BUOYANCY_DRY = 0, BULKFLUX_BUOYANCY_MOIST = 1 };

typedef struct {
    int functions, roughness, sublayer, buoyancy;
    double charnock;         /* For BULKFLUX_ROUGHNESS_CHARNOCK */
    double roughness_length; /* The fixed one, or a floor on any other; in m, or cm for CGS */
} bulkflux_similarity_parts;

/* Set the scheme and the units. Zero is the default of every other member. */
typedef struct {
    int scheme, units, cool_skin;
    int heat, freshwater, surface, water_type, balance_freshwater; /* For ocean_forcing */
    bulkflux_similarity_parts parts;
} bulkflux_options;

/* Names are those of the reference page. A list ends with an entry whose name is NULL. */
typedef struct {
    const char *name;
    const double *values;
    size_t count; /* One for each point, or 1 for a constant */
} bulkflux_input;

typedef struct {
    const char *name;
    double *values; /* One for each point. It may be an input's very array, but not part of one. */
} bulkflux_output;

/* Turbulent fluxes. flag (one for each point) and message (BULKFLUX_MESSAGE_SIZE) may be NULL. */
int bulkflux_fluxes(const bulkflux_options *options, size_t points, const bulkflux_input *inputs,
                    const bulkflux_output *outputs, int32_t *flag, char *message);

/* All the forcing of an ocean model's top layer. freshwater_sums, unless it is NULL, receives these
 * points' share of the mean fresh water: BULKFLUX_FRESHWATER_SUM_SIZE integers that add exactly. */
int bulkflux_ocean_forcing(const bulkflux_options *options, size_t points,
                           const bulkflux_input *inputs, const bulkflux_output *outputs,
                           int32_t *flag, int64_t *freshwater_sums, char *message);

/* The input "freshwater_mean", from the total of every process's freshwater_sums. */
double bulkflux_mean_freshwater(const int64_t *freshwater_sums);

/* The fraction of the sunlight entering the sea that each layer absorbs. The layers + 1 edges are
 * depths that rise from 0. Of the options, only units and water_type are read. */
int bulkflux_shortwave_absorption(const bulkflux_options *options, size_t layers,
                                  const double *edges, double *fraction);

#ifdef __cplusplus
}
#endif
#endif
