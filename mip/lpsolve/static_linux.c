// lp_solve looks for a plug-in BLAS whenever it makes a model, and uses its own if there is none.
// A static program must not load one, so scripts/static-flags sends its calls of dlopen here.
#include <stddef.h>

void *__wrap_dlopen(const char *file, int mode) { return NULL; }
