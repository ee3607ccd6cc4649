// What the parts of the driver share. Functions whose names start with "cu" are those of NVIDIA's driver API.
#pragma once
#include "kernel.h"
#include <stdbool.h>

#define INTERNAL __attribute__((visibility("hidden")))

// The API's result codes.
typedef enum {
    SUCCESS = 0,
    INVALID_VALUE = 1,
    OUT_OF_MEMORY = 2,
    NOT_INITIALIZED = 3,
    NO_DEVICE = 100,
    INVALID_DEVICE = 101,
    INVALID_CONTEXT = 201,
    INVALID_PTX = 218,
    UNSUPPORTED_PTX_VERSION = 222,
    INVALID_HANDLE = 400,
    NOT_FOUND = 500,
    ILLEGAL_ADDRESS = 700,
    LAUNCH_OUT_OF_RESOURCES = 701,
    LAUNCH_TIMEOUT = 702,
    ALREADY_REGISTERED = 712,
    NOT_REGISTERED = 713,
    SYSTEM_DRIVER_MISMATCH = 803,
} Result;

enum {
    MOST_CARDS = 16,
    MOST_THREADS = 1024,
    MOST_SHARED_BYTES = 48 * 1024,
    MOST_PARAMETER_BYTES = 4096,

    // Fresh memory is filled with this, which reads as NaN or −1.
    POISON = 0xFF,
};

// The MOCK_ variables, which README.md describes.
typedef struct {
    bool trace;
    bool stats;
    int64_t total_bytes;
    int64_t available_bytes;
    int64_t claimed_bytes;
    bool page_locks;
    int cards;
    int capability;
    int driver_version;
    int init_result;
    int64_t fail_at;
    int64_t free_after;
} Settings;

// What MOCK_STATS prints, over the whole process.
typedef struct {
    int64_t launches;
    int64_t syncs;
    int64_t bytes_up;
    int64_t bytes_down;
    int64_t locked_bytes_down;
    int64_t peak_bytes;
    int64_t refused_allocations;
    double copy_seconds;
    double load_seconds;
    double run_seconds;
} Totals;

typedef struct Operation Operation;

// Operations that wait their turn, oldest first.
typedef struct Stream {
    struct Context *context;
    struct Stream *next;
    Operation *first;
    Operation *last;
} Stream;

typedef struct Context {
    int card;

    // After a launch has failed, every call in its context gives this.
    Result lasting_error;

    // The default stream, and through it the list of all others.
    Stream streams;
} Context;

// A module has one kernel, so the same handle stands for both.
typedef struct {
    Context *context;
    const Kernel *kernel;
    int lines;
} Module;

typedef struct {
    const Module *module;
    int64_t number;
    uint32_t groups;
    uint32_t threads;
    char *parameters;
} Launch;

INTERNAL extern Settings settings;
INTERNAL extern Totals totals;
INTERNAL extern __thread Context *current_context;

// settings.c
INTERNAL double seconds_now(void);
INTERNAL Result refuse(Result result, const char *format, ...) __attribute__((format(printf, 2, 3)));

// contexts.c
INTERNAL Result enter_driver(const char *function);
INTERNAL void leave_driver(const Result *entered);

// memory.c
INTERNAL Range allocation_in(const Context *context, uint64_t address, uint64_t size);
INTERNAL bool is_page_locked(uint64_t address, uint64_t size);
INTERNAL void free_all_of(const Context *context);

// streams.c
INTERNAL Result drain_all(Context *context);

// threads.c
INTERNAL Result run_launch(const Launch *launch);

// Begins a call that needs a sound context on its thread. Calls take turns: the lock is held until the function
// returns.
#define IN_CONTEXT()                                                                                                   \
    __attribute__((cleanup(leave_driver))) const Result entered = enter_driver(__func__);                              \
    if (entered != SUCCESS)                                                                                            \
    return entered
