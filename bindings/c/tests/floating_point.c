// A mode of floating point that would break the proofs is refused. This is linked with -ffast-math, and is not run
// under valgrind, which ignores the modes.

#include <assert.h>
#include <fenv.h>
#include <string.h>

#include <zeroset.h>

static ZerosetStatus start_a_renderer(void) {
    ZerosetRenderer *renderer;
    ZerosetStatus status = zeroset_renderer_new(ZEROSET_BACKEND_CPU, 0, &renderer);
    zeroset_renderer_free(renderer);
    return status;
}

int main(void) {
    assert(start_a_renderer() == ZEROSET_STATUS_INVALID && strstr(zeroset_last_error(), "subnormals"));
    fesetenv(FE_DFL_ENV);
    assert(start_a_renderer() == ZEROSET_STATUS_OK);

    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (int k = 0; k < 3; k++) {
        fesetround(modes[k]);
        assert(start_a_renderer() == ZEROSET_STATUS_INVALID && strstr(zeroset_last_error(), "round to nearest"));
    }
    return 0;
}
