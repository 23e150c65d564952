/* COARE 3.6 on a small grid of floats with a halo, in kelvin, with one cell of land. */
#include <bulkflux.h>
#include <stdbool.h>
#include <stdio.h>

enum { NX = 3, NY = 2, ROW = NX + 2 };

int main(void) {
    const float sst[NY + 2][ROW] = {{0}, {0, 293, 294, 295}, {0, 296, 297, -999}};
    const bool wet[NY][NX] = {{true, true, true}, {true, true, false}};
    const float wind = 8, air = 291, humidity = 75;
    float latent[NY][NX];
    char message[BULKFLUX_MESSAGE_SIZE];

    bulkflux_config config;
    const bulkflux_setting settings[] = {{"kelvin", 1}, {NULL}};
    const bulkflux_field inputs[] = {
        {"sst", &sst[1][1], BULKFLUX_TYPE_FLOAT, .stride = {1, ROW}},
        {"mask", wet, BULKFLUX_TYPE_INT8},
        {"wind_speed", &wind, BULKFLUX_TYPE_FLOAT, .constant = 1},
        {"air_temperature", &air, BULKFLUX_TYPE_FLOAT, .constant = 1},
        {"relative_humidity", &humidity, BULKFLUX_TYPE_FLOAT, .constant = 1},
        {NULL},
    };
    const bulkflux_field outputs[] = {{"latent_heat_flux", latent, BULKFLUX_TYPE_FLOAT}, {NULL}};

    if (bulkflux_air_sea_setup(&config, "coare3p6", settings, message) ||
        bulkflux_air_sea_fluxes(&config, NX, NY, inputs, outputs, message)) {
        fprintf(stderr, "%s\n", message);
        return 1;
    }
    for (int j = 0; j < NY; j++)
        printf("latent heat %.3f %.3f %.3f W m-2\n", latent[j][0], latent[j][1], latent[j][2]);
    return 0;
}
