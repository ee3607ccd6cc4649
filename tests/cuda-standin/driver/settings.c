// The MOCK_ variables, the clock, and the words for errors.
#include "driver.h"
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

Settings settings;
Totals totals;

static int64_t variable(const char *name, int64_t usual) {
    const char *text = getenv(name);
    if (text == NULL || *text == '\0')
        return usual;

    char *end;
    int64_t value = strtoll(text, &end, 10);
    if (*end != '\0' || value < 0) {
        fprintf(stderr, "MOCK: %s is '%s'; give a whole number, 0 or more.\n", name, text);
        exit(2);
    }
    return value;
}

__attribute__((constructor)) static void read_settings(void) {
    const int64_t megabyte = 1 << 20;
    int64_t total = variable("MOCK_MB", 12288);
    int64_t available = variable("MOCK_AVAIL_MB", total);
    int64_t cards = variable("MOCK_COUNT", 1);
    settings = (Settings){
        .trace = variable("MOCK_TRACE", 0) != 0,
        .stats = variable("MOCK_STATS", 0) != 0,
        .total_bytes = total * megabyte,
        .available_bytes = available * megabyte,
        .claimed_bytes = variable("MOCK_CLAIMED_MB", available) * megabyte,
        .page_locks = variable("MOCK_PAGE_LOCKS", 1) != 0,
        .cards = cards < MOST_CARDS ? cards : MOST_CARDS,
        .capability = variable("MOCK_CC", 120),
        .driver_version = variable("MOCK_DRIVER", 13000),
        .init_result = variable("MOCK_INIT", SUCCESS),
        .fail_at = variable("MOCK_FAIL_AT", INT64_MAX),
        .free_after = variable("MOCK_FREE_AFTER", INT64_MAX),
    };
}

double seconds_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

// No part of the API: a program that times itself can take the copies out of each of its own measurements.
double standin_copy_seconds(void) { return totals.copy_seconds; }

// Says what the caller did wrong, which a result code alone would not.
Result refuse(Result result, const char *format, ...) {
    va_list values;
    va_start(values, format);
    fputs("MOCK: ", stderr);
    vfprintf(stderr, format, values);
    fputs("\n", stderr);
    va_end(values);
    return result;
}

static const char *words_for(Result result) {
    switch (result) {
    case SUCCESS:
        return "no error";
    case INVALID_VALUE:
        return "invalid argument";
    case OUT_OF_MEMORY:
        return "out of memory";
    case NOT_INITIALIZED:
        return "initialization error";
    case NO_DEVICE:
        return "no CUDA-capable device is detected";
    case INVALID_DEVICE:
        return "invalid device ordinal";
    case INVALID_CONTEXT:
        return "invalid device context";
    case INVALID_PTX:
        return "a PTX JIT compilation failed";
    case UNSUPPORTED_PTX_VERSION:
        return "the provided PTX was compiled with an unsupported toolchain";
    case INVALID_HANDLE:
        return "invalid resource handle";
    case NOT_FOUND:
        return "named symbol not found";
    case ILLEGAL_ADDRESS:
        return "an illegal memory access was encountered";
    case LAUNCH_OUT_OF_RESOURCES:
        return "too many resources requested for launch";
    case LAUNCH_TIMEOUT:
        return "the launch timed out and was terminated";
    case ALREADY_REGISTERED:
        return "part or all of the requested memory range is already mapped";
    case NOT_REGISTERED:
        return "pointer does not correspond to a registered memory region";
    case SYSTEM_DRIVER_MISMATCH:
        return "system has unsupported display driver / cuda driver combination";
    }
    return NULL;
}

Result cuGetErrorString(Result result, const char **words) {
    *words = words_for(result);
    return *words == NULL ? INVALID_VALUE : SUCCESS;
}
