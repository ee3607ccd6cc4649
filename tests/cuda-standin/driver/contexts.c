// Contexts. As with the real driver, each thread has its own current one, and a call without one fails.
#include "driver.h"
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

__thread Context *current_context;

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
static double first_opened_at;

Result enter_driver(const char *function) {
    pthread_mutex_lock(&turn);
    if (current_context == NULL)
        return refuse(INVALID_CONTEXT, "%s on a thread with no context", function);
    return current_context->lasting_error;
}

void leave_driver(const Result *entered) {
    (void)entered;
    pthread_mutex_unlock(&turn);
}

static void print_totals(const Context *context) {
    const double megabyte = 1e6;
    fprintf(stderr,
            "STATS launches=%ld syncs=%ld up=%.1fMB down=%.1fMB peak=%.1fMB copy=%.3fs load=%.3fs open=%.3fs "
            "run=%.3fs locked=%.1fMB refused=%ld card=%d\n",
            totals.launches, totals.syncs, totals.bytes_up / megabyte, totals.bytes_down / megabyte,
            totals.peak_bytes / megabyte, totals.copy_seconds, totals.load_seconds, seconds_now() - first_opened_at,
            totals.run_seconds, totals.locked_bytes_down / megabyte, totals.refused_allocations, context->card);
}

Result cuCtxCreate_v2(Context **created, unsigned flags, int card) {
    (void)flags;
    if (card < 0 || card >= settings.cards)
        return INVALID_DEVICE;

    // A real context takes some of the card's memory.
    if (settings.available_bytes == 0)
        return OUT_OF_MEMORY;

    Context *context = calloc(1, sizeof *context);
    context->card = card;
    context->streams.context = context;
    if (first_opened_at == 0)
        first_opened_at = seconds_now();
    current_context = context;
    *created = context;
    return SUCCESS;
}

// The context's record stays, so that a late call from another thread gets an error and not a crash.
Result cuCtxDestroy_v2(Context *context) {
    pthread_mutex_lock(&turn);
    drain_all(context);
    free_all_of(context);
    context->lasting_error = INVALID_CONTEXT;
    if (current_context == context)
        current_context = NULL;
    if (settings.stats)
        print_totals(context);
    pthread_mutex_unlock(&turn);
    return SUCCESS;
}

Result cuCtxSetCurrent(Context *context) {
    current_context = context;
    return SUCCESS;
}

Result cuCtxSynchronize(void) {
    IN_CONTEXT();
    totals.syncs++;
    return drain_all(current_context);
}

Result cuCtxGetCacheConfig(int *preference) {
    IN_CONTEXT();
    *preference = 0;
    return SUCCESS;
}

Result cuCtxGetSharedMemConfig(int *bank_size) {
    IN_CONTEXT();
    *bank_size = 0;
    return SUCCESS;
}

// A program may leave the size of its groups to the driver.
Result cuOccupancyMaxPotentialBlockSize(int *least_groups, int *threads) {
    IN_CONTEXT();
    *least_groups = 1;
    *threads = 256;
    return SUCCESS;
}
