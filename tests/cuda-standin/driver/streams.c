// Streams. Work is done as late as the API allows, when someone waits for it, so a missing wait gives a wrong result.
#include "driver.h"
#include <stdlib.h>

// The marks in the "extra" argument of cuLaunchKernel.
enum { ARGUMENT_BUFFER = 1, ARGUMENT_BUFFER_SIZE = 2 };

typedef struct {
    uint64_t to;
    uint64_t from;
    uint64_t size;
    bool needs_page_lock;
} Copy;

typedef struct {
    uint64_t to;
    uint64_t size;
    uint8_t value;
    bool is_skipped;
} Fill;

struct Operation {
    Operation *next;
    enum { LAUNCH, COPY, FILL } kind;
    union {
        Launch launch;
        Copy copy;
        Fill fill;
    };
};

static bool is_on_card(const Context *context, uint64_t address, uint64_t size) {
    return allocation_in(context, address, size).size > 0;
}

static Result run_copy(const Context *context, const Copy *copy) {
    bool to_card = is_on_card(context, copy->to, copy->size);
    bool from_card = is_on_card(context, copy->from, copy->size);
    if (!to_card && !from_card)
        return refuse(ILLEGAL_ADDRESS, "a copy with neither end inside an allocation");
    if (copy->needs_page_lock && !is_page_locked(to_card ? copy->from : copy->to, copy->size))
        return refuse(ILLEGAL_ADDRESS, "memory lost its page lock before its copy was waited for");

    if (!from_card)
        totals.bytes_up += copy->size;
    if (!to_card)
        totals.bytes_down += copy->size;
    if (!to_card && copy->needs_page_lock)
        totals.locked_bytes_down += copy->size;

    double start = seconds_now();
    memmove((void *)copy->to, (const void *)copy->from, copy->size);
    totals.copy_seconds += seconds_now() - start;
    return SUCCESS;
}

static Result run_fill(const Context *context, const Fill *fill) {
    if (!is_on_card(context, fill->to, fill->size))
        return refuse(ILLEGAL_ADDRESS, "a fill beyond an allocation");
    if (!fill->is_skipped)
        memset((void *)fill->to, fill->value, fill->size);
    return SUCCESS;
}

static Result run_operation(const Context *context, const Operation *operation) {
    switch (operation->kind) {
    case LAUNCH:
        return run_launch(&operation->launch);
    case COPY:
        return run_copy(context, &operation->copy);
    default:
        return run_fill(context, &operation->fill);
    }
}

// After a failure, the operations that are left are dropped.
static Result drain(Stream *stream) {
    Context *context = stream->context;
    while (stream->first != NULL) {
        Operation *operation = stream->first;
        stream->first = operation->next;
        if (context->lasting_error == SUCCESS)
            context->lasting_error = run_operation(context, operation);
        if (operation->kind == LAUNCH)
            free(operation->launch.parameters);
        free(operation);
    }
    return context->lasting_error;
}

Result drain_all(Context *context) {
    for (Stream *stream = &context->streams; stream != NULL; stream = stream->next)
        drain(stream);
    return context->lasting_error;
}

static Stream *or_default(Stream *stream) { return stream != NULL ? stream : &current_context->streams; }

static Result enqueue(Stream *stream, Operation operation) {
    if (stream->context != current_context)
        return refuse(INVALID_HANDLE, "a stream was used outside its context");

    Operation *added = malloc(sizeof *added);
    *added = operation;
    if (stream->first == NULL)
        stream->first = added;
    else
        stream->last->next = added;
    stream->last = added;
    return SUCCESS;
}

Result cuStreamCreate(Stream **created, unsigned flags) {
    IN_CONTEXT();
    (void)flags;
    Stream *stream = calloc(1, sizeof *stream);
    stream->context = current_context;
    stream->next = current_context->streams.next;
    current_context->streams.next = stream;
    *created = stream;
    return SUCCESS;
}

Result cuStreamDestroy_v2(Stream *stream) {
    IN_CONTEXT();
    Result result = drain(stream);
    Stream *before = &stream->context->streams;
    while (before->next != stream)
        before = before->next;
    before->next = stream->next;
    free(stream);
    return result;
}

Result cuStreamSynchronize(Stream *stream) {
    IN_CONTEXT();
    totals.syncs++;
    return drain(or_default(stream));
}

// Only a copy with page-locked memory is left for later. With any other, the call waits for the stream.
Result cuMemcpyAsync(uint64_t to, uint64_t from, uint64_t size, Stream *stream) {
    IN_CONTEXT();
    if (size == 0)
        return SUCCESS;
    bool is_deferred = is_page_locked(to, size) || is_page_locked(from, size);
    Operation copy = {.kind = COPY, .copy = {to, from, size, .needs_page_lock = is_deferred}};
    Result result = enqueue(or_default(stream), copy);
    return result != SUCCESS || is_deferred ? result : drain(or_default(stream));
}

Result cuMemsetD8Async(uint64_t to, uint8_t value, uint64_t size, Stream *stream) {
    IN_CONTEXT();
    bool is_skipped = totals.launches >= settings.free_after;
    return enqueue(or_default(stream), (Operation){.kind = FILL, .fill = {to, size, value, is_skipped}});
}

// ILGPU hands a kernel's arguments over as one buffer. Grids and groups of one dimension are all that is modelled.
Result cuLaunchKernel(const Module *module, uint32_t groups, uint32_t groups_y, uint32_t groups_z, uint32_t threads,
                      uint32_t threads_y, uint32_t threads_z, uint32_t dynamic_shared_bytes, Stream *stream,
                      void **arguments, void **extra) {
    IN_CONTEXT();
    if (module->context != current_context)
        return refuse(INVALID_HANDLE, "a kernel was launched outside its context");
    if (groups == 0 || groups > INT32_MAX || threads == 0 || threads > MOST_THREADS)
        return refuse(INVALID_VALUE, "a launch of %u groups of %u threads", groups, threads);
    if (groups_y != 1 || groups_z != 1 || threads_y != 1 || threads_z != 1 || dynamic_shared_bytes != 0)
        return refuse(INVALID_VALUE, "a launch with a second dimension, or with dynamic shared memory");
    if (arguments != NULL || (uintptr_t)extra[0] != ARGUMENT_BUFFER || (uintptr_t)extra[2] != ARGUMENT_BUFFER_SIZE)
        return refuse(INVALID_VALUE, "a launch whose arguments are not in one buffer");

    const Kernel *kernel = module->kernel;
    uint64_t size = *(const uint64_t *)extra[3];
    if (size > kernel->parameter_bytes)
        return refuse(LAUNCH_OUT_OF_RESOURCES, "%s got %lu bytes of arguments, and declares %u", kernel->name, size,
                      kernel->parameter_bytes);

    // The buffer may lack the padding at the end of the last argument.
    char *parameters = malloc(kernel->parameter_bytes);
    memset(parameters, POISON, kernel->parameter_bytes);
    memcpy(parameters, extra[1], size);
    totals.launches++;
    Launch launch = {module, totals.launches, groups, threads, parameters};
    return enqueue(or_default(stream), (Operation){.kind = LAUNCH, .launch = launch});
}
