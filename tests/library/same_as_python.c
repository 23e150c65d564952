/* The calls of same_as_python.f90 through the C interface, and its mistakes. Arguments: the
 * scheme's number, the outputs of bulkflux_fluxes, "-", and those of bulkflux_ocean_forcing. */
#include <assert.h>
#include <bulkflux.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { N = 200 * 100 };
static double x[14][N], y[21][N];
static int32_t flag[N];
static char message[BULKFLUX_MESSAGE_SIZE];

static char **listed(char **names, bulkflux_output *outputs) {
    int k = 0;
    for (; *names && strcmp(*names, "-"); names++, k++)
        outputs[k] = (bulkflux_output){*names, y[k]};
    outputs[k].name = NULL;
    return names + 1;
}

static void send(const bulkflux_output *outputs) {
    int k = 0;
    while (outputs[k].name)
        k++;
    for (int i = 0; i < N; i++)
        y[k][i] = flag[i];
    fwrite(y, sizeof y[0], k + 1, stdout);
}

static void mistakes(void) {
    const double value = 20, edges[] = {0, 5, 20};
    double fraction[2];
    bulkflux_options options = {.scheme = BULKFLUX_SCHEME_KONDO};
    bulkflux_input inputs[] = {{"sst", &value, 1}, {NULL}};
    const bulkflux_output outputs[] = {{"stress", y[0]}, {NULL}};

    assert(bulkflux_fluxes(&options, 2, inputs, outputs, flag, message) && strstr(message, "units"));
    options.units = BULKFLUX_SI;
    assert(bulkflux_fluxes(&options, 2, inputs, outputs, NULL, NULL) == BULKFLUX_STATUS_MISSING_INPUT);
    inputs[0].name = "a name that is far longer than that of any input of the library";
    assert(bulkflux_fluxes(&options, 2, inputs, outputs, flag, message) && strstr(message, "a name"));
    inputs[0] = (bulkflux_input){"sst", NULL, 2};
    assert(bulkflux_fluxes(&options, 2, inputs, outputs, flag, message) && strstr(message, "NULL"));
    inputs[0] = (bulkflux_input){"sst", x[0], 3};
    assert(bulkflux_fluxes(&options, 2, inputs, outputs, flag, message) && strstr(message, "sst must"));
    assert(flag[1] == BULKFLUX_FLAG_INVALID && y[0][1] == 0);
    assert(bulkflux_shortwave_absorption(&options, 2, edges, fraction) == BULKFLUX_STATUS_OK);
    assert(fraction[1] > 0.33793 && fraction[1] < 0.33795 && fraction[0] == 1 - fraction[1]);
}

/* One array as an input and an output, where land makes a costly scheme gather its points. */
static void in_place(void) {
    const double wind = 8, air = 18, humidity = 75;
    const bulkflux_options options = {.scheme = BULKFLUX_SCHEME_COARE3P6, .units = BULKFLUX_SI};
    const bulkflux_input inputs[] = {
        {"mask", y[0], N}, {"sst", y[1], N}, {"wind_speed", &wind, 1},
        {"air_temperature", &air, 1}, {"relative_humidity", &humidity, 1}, {NULL},
    };
    const bulkflux_output outputs[] = {{"skin_temperature", y[1]}, {NULL}};

    for (int i = 0; i < N; i++)
        y[0][i] = i % 2, y[1][i] = 20;
    assert(bulkflux_fluxes(&options, N, inputs, outputs, NULL, NULL) == BULKFLUX_STATUS_OK);
    assert(y[1][500] == 0 && y[1][501] == 20);
}

int main(int argc, char **argv) {
    const double height = 200, salinity = 34, observed = 35, heat = -4e3, ice = 1e-6, runoff = 2e-6;
    bulkflux_options options = {
        .scheme = atoi(argv[1]),
        .units = BULKFLUX_CGS,
        .parts = {BULKFLUX_FUNCTIONS_BUSINGER, BULKFLUX_ROUGHNESS_CHARNOCK,
                  BULKFLUX_SUBLAYER_SHEPPARD, BULKFLUX_BUOYANCY_DRY, 0.02, 1 / 64.0},
    };
    bulkflux_input inputs[20] = {
        {"mask", x[0], N}, {"sst", x[1], N}, {"air_temperature", x[2], N},
        {"specific_humidity", x[3], N}, {"wind_speed", x[4], N}, {"pressure", x[5], N},
        {"shortwave_down", x[9], N}, {"longwave_down", x[10], N},
        {"wind_height", x[6], N}, {"temperature_height", &height, 1}, {"wind_u", x[7], N},
        {"wind_v", x[8], N},
    };
    const bulkflux_input ocean[] = {
        {"precipitation", x[11], N}, {"ice_fraction", x[12], N}, {"cell_area", x[13], N},
        {"salinity", &salinity, 1}, {"salinity_observed", &observed, 1}, {"ice_heat_flux", &heat, 1},
        {"ice_freshwater_flux", &ice, 1}, {"runoff", &runoff, 1}, {NULL},
    };
    bulkflux_output outputs[21];
    int64_t sums[BULKFLUX_FRESHWATER_SUM_SIZE];

    mistakes();
    in_place();
    assert(argc > 3 && fread(x, sizeof x, 1, stdin) == 1);
    const int frozen = options.scheme == BULKFLUX_SCHEME_SEA_ICE ||
                       options.scheme >= BULKFLUX_SCHEME_SEA_ICE_ANDREAS;
    for (int i = 0; i < N && frozen; i++)
        x[1][i] -= 35;
    options.cool_skin =
        options.scheme >= BULKFLUX_SCHEME_COARE3P0 && options.scheme <= BULKFLUX_SCHEME_COARE3P6;
    char **rest = listed(argv + 2, outputs);
    assert(bulkflux_fluxes(&options, N, inputs, outputs, flag, message) == 0 && !message[0]);
    send(outputs);

    options.cool_skin = 0;
    options.surface = BULKFLUX_SURFACE_RIGID_LID;
    options.water_type = BULKFLUX_WATER_TYPE_IB;
    memcpy(inputs + 8, ocean, sizeof ocean);
    listed(rest, outputs);
    assert(bulkflux_ocean_forcing(&options, N, inputs, outputs, flag, sums, message) == 0);
    const double mean = bulkflux_mean_freshwater(sums);
    inputs[16] = (bulkflux_input){"freshwater_mean", &mean, 1};
    assert(bulkflux_ocean_forcing(&options, N, inputs, outputs, flag, NULL, message) == 0);
    send(outputs);
    return 0;
}
