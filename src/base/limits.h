/* The sizes past which input is refused, all well above real use. docs/limits.md lists them. */
#ifndef WT_BASE_LIMITS_H
#define WT_BASE_LIMITS_H

enum {
    WT_MAX_NODES = 5000000,
    WT_MAX_LINKS = 10000000,
    WT_MAX_ZONES = 50000,
    WT_MAX_PAIRS = 200000000, /* non-zero cells of one matrix */
    WT_MAX_LAYERS = 256,
    WT_MAX_CLASSES = 32,
    WT_MAX_SAMPLES = 10000000,
    WT_MAX_MODEL_ORDER = 1024, /* states of an internal model */
    WT_MAX_LINE_BYTES = 1 << 24,
    WT_MAX_SCENARIO_DEPTH = 16, /* `base =` within `base =` */
    WT_MAX_THREADS = 1024
};

#endif
