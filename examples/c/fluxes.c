/* COARE 3.6 at three points, of which the last has no wind. */
#include <bulkflux.h>
#include <math.h>
#include <stdio.h>

int main(void) {
    const double wind[] = {8, 15, NAN}, air = 18, humidity = 75, sst = 20;
    double stress[3], latent[3];
    int32_t flag[3];
    char message[BULKFLUX_MESSAGE_SIZE];

    const bulkflux_options options = {.scheme = BULKFLUX_SCHEME_COARE3P6, .units = BULKFLUX_SI};
    const bulkflux_input inputs[] = {
        {"wind_speed", wind, 3},
        {"air_temperature", &air, 1},
        {"relative_humidity", &humidity, 1},
        {"sst", &sst, 1},
        {NULL},
    };
    const bulkflux_output outputs[] = {{"stress", stress}, {"latent_heat_flux", latent}, {NULL}};

    if (bulkflux_fluxes(&options, 3, inputs, outputs, flag, message) != BULKFLUX_STATUS_OK) {
        fprintf(stderr, "%s\n", message);
        return 1;
    }
    for (int i = 0; i < 3; i++)
        printf("stress %.17g N m-2, latent heat %.17g W m-2, flag %d\n", stress[i], latent[i],
               flag[i]);
    return 0;
}
