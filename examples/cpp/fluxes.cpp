// COARE 3.6 on vectors, with errors as exceptions. The scheme may be named as an argument.
#include <bulkflux.h>

#include <cstddef>
#include <iomanip>
#include <iostream>
#include <stdexcept>
#include <vector>

namespace {

// A field only points to its values, which must outlive the call.
bulkflux_field field(const char *name, std::vector<double> &values) {
    return {name, values.data(), BULKFLUX_TYPE_DOUBLE, 0, {}};
}

bulkflux_field constant(const char *name, const double &value) {
    return {name, &value, BULKFLUX_TYPE_DOUBLE, 1, {}};
}

void print_fluxes(const char *scheme) {
    std::vector<double> wind{3, 8, 15}, sst{28, 20, 16};  // m s-1, degC
    const double air = 18, humidity = 75, height = 2;     // degC, %, m
    std::vector<double> stress(sst.size()), sensible(sst.size()), latent(sst.size());

    // An empty field ends each list.
    const bulkflux_field inputs[] = {
        field("wind_speed", wind),
        field("sst", sst),
        constant("air_temperature", air),
        constant("relative_humidity", humidity),
        constant("temperature_height", height),
        {},
    };
    const bulkflux_field outputs[] = {
        field("stress", stress),
        field("sensible_heat_flux", sensible),
        field("latent_heat_flux", latent),
        {},
    };

    bulkflux_config config;
    char message[BULKFLUX_MESSAGE_SIZE];
    if (bulkflux_air_sea_setup(&config, scheme, nullptr, message) ||
        bulkflux_air_sea_fluxes(&config, sst.size(), 1, inputs, outputs, message))
        throw std::runtime_error(message);

    std::cout << "stress,sensible_heat_flux,latent_heat_flux\n" << std::setprecision(12);
    for (std::size_t i = 0; i < sst.size(); ++i)
        std::cout << stress[i] << ',' << sensible[i] << ',' << latent[i] << '\n';
}

}  // namespace

int main(int argc, char **argv) {
    try {
        print_fluxes(argc > 1 ? argv[1] : "coare3p6");
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
