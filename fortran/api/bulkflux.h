/* bulkflux: air-sea fluxes of momentum, heat and fresh water.
 *
 * Heat and fresh water are positive into the ocean; evaporation is positive upward. Temperatures
 * are in degC and pressures in hPa unless a set-up says otherwise. The functions keep no state,
 * print nothing, and may be called from many threads at once. A model wants the bulkflux_air_sea_
 * functions; those that take bulkflux_options are for plain lists of doubles, in SI or CGS.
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
    BULKFLUX_SCHEME_ECMWF = 10, BULKFLUX_SCHEME_SEA_ICE = 11, BULKFLUX_SCHEME_SIMILARITY = 12,
    BULKFLUX_SCHEME_NCAR_CONVERGED = 13, BULKFLUX_SCHEME_ANDREAS = 14,
    BULKFLUX_SCHEME_SMITH1980 = 15, BULKFLUX_SCHEME_SMITH1988 = 16,
    BULKFLUX_SCHEME_YELLAND_TAYLOR = 17, BULKFLUX_SCHEME_LARGE_POND1982 = 18,
    BULKFLUX_SCHEME_ZENG = 19, BULKFLUX_SCHEME_SEA_ICE_ANDREAS = 20,
    BULKFLUX_SCHEME_SEA_ICE_LUPKES = 21
};
enum { BULKFLUX_SI = 1, BULKFLUX_CGS };
enum { BULKFLUX_HEAT_BULK = 0, BULKFLUX_HEAT_RESTORE = 1 };
enum { BULKFLUX_FRESHWATER_BULK = 0, BULKFLUX_FRESHWATER_RESTORE = 1 };
enum { BULKFLUX_SURFACE_FREE = 0, BULKFLUX_SURFACE_RIGID_LID = 1 };
enum {
    BULKFLUX_WATER_TYPE_I = 0, BULKFLUX_WATER_TYPE_IA = 1, BULKFLUX_WATER_TYPE_IB = 2,
    BULKFLUX_WATER_TYPE_II = 3, BULKFLUX_WATER_TYPE_III = 4
};
enum {
    BULKFLUX_ALBEDO_GIVEN = 0, BULKFLUX_ALBEDO_LARGE_YEAGER = 1, BULKFLUX_ALBEDO_PAYNE = 2,
    BULKFLUX_ALBEDO_BRIEGLEB = 3, BULKFLUX_ALBEDO_TAYLOR = 4
};
enum {
    BULKFLUX_LONGWAVE_CLARK = 0, BULKFLUX_LONGWAVE_HASTENRATH = 1, BULKFLUX_LONGWAVE_BERLIAND = 2,
    BULKFLUX_LONGWAVE_BIGNAMI = 3, BULKFLUX_LONGWAVE_JOSEY1 = 4, BULKFLUX_LONGWAVE_JOSEY2 = 5
};

/* The bits of a point's flag. Land, missing and impossible points get zero fluxes. */
enum {
    BULKFLUX_FLAG_MISSING = 1, BULKFLUX_FLAG_INVALID = 2, BULKFLUX_FLAG_CLAMPED = 4,
    BULKFLUX_FLAG_NOT_CONVERGED = 8, BULKFLUX_FLAG_EXTRAPOLATED = 16, BULKFLUX_FLAG_FILLED = 32
};

/* What the functions return. After NO_RESULT, the sea points that are not flagged have theirs. */
enum {
    BULKFLUX_STATUS_OK = 0, BULKFLUX_STATUS_BAD_OPTION = 1, BULKFLUX_STATUS_MISSING_INPUT = 2,
    BULKFLUX_STATUS_NO_RESULT = 5, BULKFLUX_STATUS_BAD_BUILD = 6
};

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

/* Only bulkflux_air_sea_setup writes it. It may be copied, and shared among threads. */
typedef struct { double opaque[64]; } bulkflux_config;

/* A list of these ends with a NULL name. They are air_sea_setup's arguments:
 *   0 or 1:       kelvin, pascals, cool_skin, clamp, leave_land, balance_freshwater, use_salinity
 *   a constant:   heat, freshwater, surface, water_type, albedo_formula, longwave_formula;
 *                 functions, roughness, sublayer, buoyancy
 *   a number:     land_value; charnock, roughness_length */
typedef struct {
    const char *name;
    double value;
} bulkflux_setting;

/* The flag must be an integer, and a mask (0 on land) may be. INT8 also serves for bool. */
enum {
    BULKFLUX_TYPE_DOUBLE = 1, BULKFLUX_TYPE_FLOAT = 2, BULKFLUX_TYPE_INT8 = 3,
    BULKFLUX_TYPE_INT32 = 4
};
enum { BULKFLUX_WARM_LAYER_SIZE = 10 };

/* An input or output, by its name on the reference page. A list ends with a NULL name.
 * Point [j][i] is values[j * stride[1] + i * stride[0]]. A stride of 0 means that there are no
 * gaps, so an array with halos needs only stride[1], its row's length. */
typedef struct {
    const char *name;
    const void *values; /* Those of an output are written. */
    int type;
    int constant; /* Not 0 if an input has one value for all points */
    ptrdiff_t stride[3];
} bulkflux_field;

/* In each of these, message (BULKFLUX_MESSAGE_SIZE) may be NULL, and so may settings and
 * freshwater_sums. A call that is wrong as a whole writes no output. */
int bulkflux_air_sea_setup(bulkflux_config *config, const char *scheme,
                           const bulkflux_setting *settings, char *message);

/* Turbulent fluxes at ny rows of nx points. The output "warm_layer_state", of
 * [BULKFLUX_WARM_LAYER_SIZE][ny][nx] and zero at first, is also read, and steps the warm layer. */
int bulkflux_air_sea_fluxes(const bulkflux_config *config, size_t nx, size_t ny,
                            const bulkflux_field *inputs, const bulkflux_field *outputs,
                            char *message);

/* All the forcing of an ocean model's top layer. See bulkflux_ocean_forcing for the sums. */
int bulkflux_air_sea_forcing(const bulkflux_config *config, size_t nx, size_t ny,
                             const bulkflux_field *inputs, const bulkflux_field *outputs,
                             int64_t *freshwater_sums, char *message);

/* The forms of humidity from one another, by the scheme's own formulas. */
int bulkflux_air_sea_humidity(const bulkflux_config *config, size_t nx, size_t ny,
                              const bulkflux_field *inputs, const bulkflux_field *outputs,
                              char *message);

/* The sun's height, sunlight from cloud or from its daily mean, the albedo, and longwave. */
int bulkflux_air_sea_radiation(const bulkflux_config *config, size_t nx, size_t ny,
                               const bulkflux_field *inputs, const bulkflux_field *outputs,
                               char *message);

/* The functions below return OK even if points have no result: check the flags. Unless they return
 * OK, every output is zero and every flag is INVALID. */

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
