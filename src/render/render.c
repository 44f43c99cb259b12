/* The renderer's life, and its frames. */
#include "base/log.h"
#include "steps.h"
#include "storage.h"

enum { FRAMES_BETWEEN_SAVES = 600 };

/* Nearly every game that uses fixed function starts with these two. */
static void foresee_fixed_function(struct render *render)
{
    pipelines_foresee(&render->pipelines, &(struct stage_key){.stage = SHADER_VERTEX});
    pipelines_foresee(&render->pipelines, &(struct stage_key){.stage = SHADER_PIXEL});
}

struct render *render_create(const struct gpu_adapter *adapter, const struct render_options *options)
{
    struct gpu *gpu = gpu_create(adapter);
    if (!gpu)
        return NULL;
    struct render *render = memory_allocate(sizeof(*render));
    if (render) {
        render->gpu = gpu;
        render->adapter = adapter;
        render->options = *options;
        render->per_pixel_lighting = settings_get()->per_pixel_lighting;
        if (pipelines_init(&render->pipelines, gpu) && state_init(&render->state, options->software_constants) &&
            storage_init(render) && input_init(render)) {
            cache_open(&render->cache, &render->pipelines);
            cache_compile(&render->cache, &render->pipelines, 0);
            foresee_fixed_function(render);
            return render;
        }
        render_destroy(render);
    } else {
        gpu_destroy(gpu);
    }
    log_write(LOG_ERROR, "There is not enough memory for a device.");
    return NULL;
}

void render_destroy(struct render *render)
{
    if (process_is_exiting())
        return;
    gpu_wait(render->gpu, gpu_recording(render->gpu));
    cache_close(&render->cache, &render->pipelines);
    pipelines_finish(&render->pipelines);
    storage_finish(render);
    gpu_buffer_destroy(render->gpu, &render->default_attributes);
    gpu_destroy(render->gpu);
    state_finish(&render->state);
    memory_free(render);
}

struct render_state *render_get_state(struct render *render)
{
    return &render->state;
}

bool render_is_lost(const struct render *render)
{
    return gpu_is_lost(render->gpu);
}

struct candela_statistics render_get_statistics(const struct render *render)
{
    struct candela_statistics statistics = render->statistics;
    struct gpu_statistics gpu = gpu_get_statistics(render->gpu);
    statistics.vulkan_draws = gpu.draws;
    statistics.uniform_blocks = gpu.blocks;
    statistics.gpu_memory = gpu.memory;
    statistics.general_pipelines = render->pipelines.general_count;
    statistics.specialised_pipelines = render->pipelines.specialised_count;
    statistics.blocking_compiles = render->pipelines.blocking_count;
    return statistics;
}

void render_set_light_model(struct render *render, enum light_model model)
{
    if (render->light_model != model)
        render->state.dirty |= DIRTY_VERTEX_KEY;
    render->light_model = model;
}

void render_textures_changed(struct render *render)
{
    render->state.dirty |= DIRTY_TEXTURES | DIRTY_TARGETS;
}

/* The last submission of the frame that must be done before another may start; 0 while there is none. */
static uint64_t oldest_frame(const struct render *render, uint32_t latency)
{
    return render->frame_ends[(render->statistics.frames + RENDER_MAX_LATENCY - latency) % RENDER_MAX_LATENCY];
}

bool render_is_behind(const struct render *render, uint32_t latency)
{
    return !gpu_has_completed(render->gpu, oldest_frame(render, latency));
}

void render_end_frame(struct render *render, uint32_t latency)
{
    uint64_t oldest = oldest_frame(render, latency);
    /* Presenting has submitted, unless there was no window to present to. */
    if (render->frame_ends[(render->statistics.frames + RENDER_MAX_LATENCY - 1) % RENDER_MAX_LATENCY] ==
        gpu_recording(render->gpu) - 1)
        gpu_submit(render->gpu);
    gpu_end_frame(render->gpu);
    render->frame_ends[render->statistics.frames++ % RENDER_MAX_LATENCY] = gpu_recording(render->gpu) - 1;
    if (render->statistics.frames % FRAMES_BETWEEN_SAVES == 0)
        cache_save_soon(&render->cache, &render->pipelines);
    gpu_wait(render->gpu, oldest);
}
