/* Hands R's vectors to the library, for bulkflux.R. Build it with: R CMD SHLIB glue.c */
#include <Rinternals.h>
#include <bulkflux.h>

/* The fields of a named list of numeric vectors. R frees them after the call. */
static bulkflux_field *fields(SEXP list) {
    SEXP names = getAttrib(list, R_NamesSymbol);
    int count = length(list);
    bulkflux_field *result = (bulkflux_field *)R_alloc(count + 1, sizeof *result);
    for (int i = 0; i < count; i++) {
        const char *name = CHAR(STRING_ELT(names, i));
        SEXP values = VECTOR_ELT(list, i);
        result[i] = isInteger(values)
                        ? (bulkflux_field){name, INTEGER(values), .type = BULKFLUX_TYPE_INT32}
                        : (bulkflux_field){name, REAL(values), .type = BULKFLUX_TYPE_DOUBLE};
    }
    result[count] = (bulkflux_field){.name = NULL};
    return result;
}

/* Returns a filled copy of outputs. Every vector of both lists must have the same length. */
SEXP glue_fluxes(SEXP scheme, SEXP inputs, SEXP outputs) {
    SEXP result = PROTECT(duplicate(outputs));
    size_t n = XLENGTH(VECTOR_ELT(result, 0));
    bulkflux_config config;
    char message[BULKFLUX_MESSAGE_SIZE];

    int status = bulkflux_air_sea_setup(&config, CHAR(asChar(scheme)), NULL, message);
    if (status == BULKFLUX_STATUS_OK)
        status = bulkflux_air_sea_fluxes(&config, n, 1, fields(inputs), fields(result), message);
    if (status == BULKFLUX_STATUS_NO_RESULT)
        warning("%s", message);
    else if (status != BULKFLUX_STATUS_OK)
        error("%s", message);
    UNPROTECT(1);
    return result;
}
