/* The bulkflux_air_sea_ functions against bulkflux_fluxes, which is tested against Python. */
#include <assert.h>
#include <bulkflux.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { NX = 21, NY = 13, ROW = NX + 4, N = NX * NY };
enum { F64 = BULKFLUX_TYPE_DOUBLE, F32 = BULKFLUX_TYPE_FLOAT };
static char message[BULKFLUX_MESSAGE_SIZE];
static const double air = 18, humidity = 0.01, wind = 2, sun = 900, longwave = 410, zero = 0;
static double sst[NY][NX], expected[NY][NX];
static bulkflux_config config;
#define AIR                                                                                        \
    {"air_temperature", &air, F64, 1}, {"specific_humidity", &humidity, F64, 1},                   \
        {"wind_speed", &wind, F64, 1}

static void plain_answer(const bulkflux_options *options) {
    for (int k = 0; k < N; k++) sst[k / NX][k % NX] = 20 + k / 32.0;
    const bulkflux_input inputs[] = {{"sst", *sst, N}, {"air_temperature", &air, 1},
        {"specific_humidity", &humidity, 1}, {"wind_speed", &wind, 1}, {NULL}};
    const bulkflux_output outputs[] = {{"latent_heat_flux", *expected}, {NULL}};
    assert(bulkflux_fluxes(options, N, inputs, outputs, NULL, NULL) == 0);
}

static void halos_floats_and_land(void) {
    float haloed[NY + 2][ROW] = {{0}};
    double transposed[NX][NY];
    bool wet[NY][NX];
    int8_t flag[NY][NX];
    plain_answer(&(bulkflux_options){BULKFLUX_SCHEME_COARE3P6, BULKFLUX_SI});
    for (int j = 0; j < NY; j++)
        for (int i = 0; i < NX; i++) {
            wet[j][i] = (i + j) % 4;
            haloed[j + 1][i + 2] = wet[j][i] ? sst[j][i] : NAN;
        }
    const bulkflux_setting settings[] = {{"land_value", 1e20}, {NULL}};
    const bulkflux_field inputs[] = {{"sst", &haloed[1][2], F32, .stride = {0, ROW}},
        {"mask", wet, BULKFLUX_TYPE_INT8}, AIR, {NULL}};
    const bulkflux_field outputs[] = {{"latent_heat_flux", transposed, F64, .stride = {NY, 1}},
        {"flag", flag, BULKFLUX_TYPE_INT8}, {NULL}};
    assert(bulkflux_air_sea_setup(&config, "coare3p6", settings, message) == 0);
    assert(bulkflux_air_sea_fluxes(&config, NX, NY, inputs, outputs, message) == 0 && !*message);
    for (int j = 0; j < NY; j++)
        for (int i = 0; i < NX; i++)
            assert(transposed[i][j] == (wet[j][i] ? expected[j][i] : 1e20) &&
                   flag[j][i] == !wet[j][i]);

    haloed[1 + 3][2 + 4] = 293;
    assert(bulkflux_air_sea_fluxes(&config, NX, NY, inputs, outputs, message) ==
           BULKFLUX_STATUS_NO_RESULT);
    assert(strstr(message, "at [3][4]: sst is 293,") && strstr(message, "in K?"));
    haloed[1 + 3][2 + 4] = -4.01f;
    assert(!bulkflux_air_sea_setup(&config, "coare3p6", (bulkflux_setting[]){{"clamp", 1}, {NULL}}, 0));
    assert(bulkflux_air_sea_fluxes(&config, NX, NY, inputs, outputs, NULL) == 0);
    assert(flag[3][4] & BULKFLUX_FLAG_CLAMPED);
}

static void parts(void) {
    double latent[N];
    plain_answer(&(bulkflux_options){BULKFLUX_SCHEME_SIMILARITY, BULKFLUX_SI,
        .parts = {BULKFLUX_FUNCTIONS_ITO, BULKFLUX_ROUGHNESS_CHARNOCK, BULKFLUX_SUBLAYER_SHEPPARD,
                  BULKFLUX_BUOYANCY_MOIST, 0.02, 1e-4}});
    const bulkflux_setting settings[] = {{"functions", BULKFLUX_FUNCTIONS_ITO},
        {"roughness", BULKFLUX_ROUGHNESS_CHARNOCK}, {"sublayer", BULKFLUX_SUBLAYER_SHEPPARD},
        {"buoyancy", BULKFLUX_BUOYANCY_MOIST}, {"charnock", 0.02}, {"roughness_length", 1e-4}, {NULL}};
    assert(bulkflux_air_sea_setup(&config, "similarity", settings, message) == 0);
    assert(!bulkflux_air_sea_fluxes(&config, N, 1, (bulkflux_field[]){{"sst", sst, F64}, AIR, {NULL}},
        (bulkflux_field[]){{"latent_heat_flux", latent, F64}, {NULL}}, message));
    assert(!memcmp(latent, expected, sizeof latent));
}

static void forcing_and_humidity(void) {
    const double kelvin = 273.15, observed = 274.15, pressure = 1e5;
    double heat, vapor, water[N], total = 0;
    int64_t sums[BULKFLUX_FRESHWATER_SUM_SIZE];
    const bulkflux_setting settings[] = {
        {"kelvin", 1}, {"pascals", 1}, {"heat", BULKFLUX_HEAT_RESTORE}, {NULL}};
    assert(bulkflux_air_sea_setup(&config, "kondo", settings, message) == 0);
    assert(!bulkflux_air_sea_forcing(&config, 1, 1,
        (bulkflux_field[]){{"sst", &kelvin, F64}, {"sst_observed", &observed, F64}, {NULL}},
        (bulkflux_field[]){{"net_heat_flux", &heat, F64}, {NULL}}, NULL, message));
    assert(fabs(heat - 3.99e6 * 5 / 864000) < 1e-9);
    assert(!bulkflux_air_sea_humidity(&config, 1, 1,
        (bulkflux_field[]){{"dew_point", &kelvin, F64}, {"pressure", &pressure, F64}, {NULL}},
        (bulkflux_field[]){{"vapor_pressure", &vapor, F64}, {NULL}}, message));
    assert(fabs(vapor - 611) < 0.5);

    assert(bulkflux_air_sea_setup(&config, "ncar", NULL, NULL) == 0);
    assert(!bulkflux_air_sea_forcing(&config, NX, NY, (bulkflux_field[]){{"sst", sst, F64}, AIR,
        {"precipitation", &zero, F64, 1}, {"cell_area", &wind, F64, 1}, {NULL}},
        (bulkflux_field[]){{"freshwater_flux", water, F64}, {NULL}}, sums, message));
    for (int k = 0; k < N; k++) total += water[k];
    assert(total < 0 && fabs(bulkflux_mean_freshwater(sums) * N / total - 1) < 1e-13);
}

static void warm_layer(void) {
    static float state[BULKFLUX_WARM_LAYER_SIZE][NY][NX], warming[NY][NX];
    assert(bulkflux_air_sea_setup(&config, "coare3p6", NULL, message) == 0);
    for (double time = 0; time < 4e4; time += 3600)
        assert(!bulkflux_air_sea_fluxes(&config, NX, NY, (bulkflux_field[]){{"sst", sst, F64}, AIR,
            {"shortwave_down", &sun, F64, 1}, {"longwave_down", &longwave, F64, 1},
            {"time_of_day", &time, F64, 1}, {"longitude", &zero, F64, 1},
            {"sst_depth", &wind, F64, 1}, {NULL}}, (bulkflux_field[]){
            {"warm_layer_state", state, F32}, {"warm_layer_warming", warming, F32}, {NULL}}, message));
    assert(warming[NY - 1][NX - 1] > 0.5 && !memcmp(warming, state[6], sizeof warming));
}

static void refused(bulkflux_field input, bulkflux_field output, const char *words) {
    assert(bulkflux_air_sea_fluxes(&config, NX, NY, (bulkflux_field[]){AIR, input, {NULL}},
                                   (bulkflux_field[]){output, {NULL}}, message));
    assert(strstr(message, words));
}

static void mistakes(void) {
    const bulkflux_field input = {"sst", sst, F64}, output = {"stress", expected, F64};
    refused((bulkflux_field){"sst", sst}, output, "the type of sst");
    refused((bulkflux_field){"sst", sst, BULKFLUX_TYPE_INT32}, output, "only a mask");
    refused((bulkflux_field){"sea", sst, F64}, output, "no input called sea");
    refused(input, (bulkflux_field){"flag", expected, F64}, "the type of flag");
    refused(input, (bulkflux_field){"stress", NULL, F64}, "NULL");
    refused(input, (bulkflux_field){"stress", expected, F64, 1}, "stress must have the shape");
    assert(bulkflux_air_sea_setup(&config, "ncar", (bulkflux_setting[]){{"K", 1}, {NULL}}, message));
    assert(strstr(message, "no setting called K"));
    assert(bulkflux_air_sea_setup(&config, "ncar", (bulkflux_setting[]){{"heat", NAN}, {NULL}}, 0));
    assert(bulkflux_air_sea_setup(&config, NULL, NULL, message) && strstr(message, "choose kondo"));
    refused(input, output, "no set-up");
}

int main(void) {
    halos_floats_and_land();
    parts();
    forcing_and_humidity();
    warm_layer();
    mistakes();
    puts("passed");
}
