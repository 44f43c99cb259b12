/* A little of the other workloads in every frame, each in a band of the view, for long enough that a leak shows. */
#include "workload.h"

enum { SHARE = 32 };

static struct act {
    const struct workload *workload;
    struct quilt quilt;
    IDirect3DStateBlock9 *state;
} acts[] = {
    {.workload = &workload_lights},   {.workload = &workload_states},   {.workload = &workload_constants},
    {.workload = &workload_effects},  {.workload = &workload_sprites},  {.workload = &workload_stream},
    {.workload = &workload_discards}, {.workload = &workload_rewrites}, {.workload = &workload_uploads},
    {.workload = &workload_loading},  {.workload = &workload_targets},
};

static void prepare_long_play(const struct quilt *whole)
{
    IDirect3DStateBlock9 *scene;

    /* A state block restores only the lights that existed when it was made. */
    DEVICE(LightEnable, 1, FALSE);
    DEVICE(CreateStateBlock, D3DSBT_ALL, &scene);
    for (unsigned i = 0; i < COUNT_OF(acts); i++) {
        struct act *act = &acts[i];

        act->quilt = quilt_create(act->workload->patches / SHARE, i, COUNT_OF(acts));
        MUST(scene, Apply);
        if (act->workload->prepare)
            act->workload->prepare(&act->quilt);
        DEVICE(CreateStateBlock, D3DSBT_ALL, &act->state);
    }
    RELEASE(scene);
}

static void draw_long_play(const struct quilt *whole, unsigned frame)
{
    for (const struct act *act = acts; act < acts + COUNT_OF(acts); act++) {
        MUST(act->state, Apply);
        act->workload->draw(&act->quilt, frame);
    }
}

const struct workload workload_long_play = {"long_play", 1, .frames = 10000, .prepare = prepare_long_play,
                                            .draw = draw_long_play};
