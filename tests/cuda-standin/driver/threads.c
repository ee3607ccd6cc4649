// Runs a launch, one group at a time. Groups and threads go last to first, which shows code that counts on their order.
// Where a kernel has barriers, each thread is a fiber with its own stack, and runs until its next barrier.
#include "driver.h"
#include <stdio.h>
#include <stdlib.h>
#include <ucontext.h>

enum {
    STACK_BYTES = 256 * 1024,

    // Barriers are numbered from 1.
    AT_END = 0,
};

// Where to go on, for GCC's built-in jumps. Unlike swapcontext, they make no system call.
typedef void *Place[5];

typedef struct {
    Place place;
    bool exists;
    int stopped_at;
    uint64_t instructions;
} Fiber;

static const Launch *running;
static Group group;
static char shared[MOST_SHARED_BYTES] __attribute__((aligned(16)));
static Fiber fibers[MOST_THREADS];
static uint32_t current_thread;
static Place scheduler;
static Place after_failure;

__attribute__((noinline, noreturn)) static void jump_to(Place place) { __builtin_longjmp(place, 1); }

__attribute__((noinline)) static void switch_to(Place there, Place here) {
    if (__builtin_setjmp(here) == 0)
        jump_to(there);
}

static void fail(const char *reason) {
    refuse(ILLEGAL_ADDRESS, "%s in %s, group %u, thread %u", reason, running->module->kernel->name, group.index,
           current_thread);
    jump_to(after_failure);
}

static Range allocation_of(uint64_t address, uint64_t size) {
    Range range = allocation_in(running->module->context, address, size);
    if (range.size == 0)
        fail("an access outside every allocation");
    return range;
}

static void wait_at(int barrier) {
    Fiber *fiber = &fibers[current_thread];
    fiber->stopped_at = barrier;
    switch_to(scheduler, fiber->place);
}

// A fiber serves the thread of its number in every group.
static void fiber_life(void) {
    for (;;) {
        uint64_t instructions = running->module->kernel->run_thread(&group, current_thread);
        fibers[current_thread].instructions = instructions;
        wait_at(AT_END);
    }
}

__attribute__((noinline)) static void start_fiber(void) {
    static char *stacks[MOST_THREADS];
    if (stacks[current_thread] == NULL)
        stacks[current_thread] = malloc(STACK_BYTES);

    static ucontext_t context;
    getcontext(&context);
    context.uc_stack = (stack_t){.ss_sp = stacks[current_thread], .ss_size = STACK_BYTES};
    makecontext(&context, fiber_life, 0);
    fibers[current_thread].exists = true;
    setcontext(&context);
}

__attribute__((noinline)) static void resume_fiber(void) {
    if (__builtin_setjmp(scheduler) != 0)
        return;
    if (fibers[current_thread].exists)
        jump_to(fibers[current_thread].place);
    start_fiber();
}

static void run_group_in_step(void) {
    const Fiber *leader = &fibers[group.threads - 1];
    do {
        for (uint32_t left = group.threads; left > 0; left--) {
            current_thread = left - 1;
            resume_fiber();
            if (fibers[current_thread].stopped_at != leader->stopped_at)
                fail("a barrier that not all threads reach");
        }
    } while (leader->stopped_at != AT_END);
}

static void run_group_in_turn(void) {
    for (uint32_t left = group.threads; left > 0; left--) {
        current_thread = left - 1;
        fibers[current_thread].instructions = running->module->kernel->run_thread(&group, current_thread);
    }
}

// Instructions, in all threads and in the longest one.
typedef struct {
    uint64_t all;
    uint64_t longest;
} Work;

__attribute__((noinline)) static void run_groups(Work *work) {
    for (uint32_t left = group.groups; left > 0; left--) {
        group.index = left - 1;
        memset(shared, POISON, group.shared_bytes);
        if (running->module->kernel->barriers > 0)
            run_group_in_step();
        else
            run_group_in_turn();

        for (uint32_t thread = 0; thread < group.threads; thread++) {
            uint64_t instructions = fibers[thread].instructions;
            work->all += instructions;
            if (instructions > work->longest)
                work->longest = instructions;
        }
    }
}

__attribute__((noinline)) static Result try_groups(Work *work) {
    if (__builtin_setjmp(after_failure) != 0) {
        // They stopped in the middle of the kernel, so the next launch needs new ones.
        memset(fibers, 0, sizeof fibers);
        return ILLEGAL_ADDRESS;
    }
    run_groups(work);
    return SUCCESS;
}

Result run_launch(const Launch *launch) {
    if (launch->number == settings.fail_at)
        return LAUNCH_TIMEOUT;

    const Kernel *kernel = launch->module->kernel;
    running = launch;
    group = (Group){
        .parameters = launch->parameters,
        .shared = shared,
        .shared_bytes = kernel->shared_bytes,
        .groups = launch->groups,
        .threads = launch->threads,
        .last_touched = calloc(kernel->memory_instructions, sizeof(Range)),
        .allocation_of = allocation_of,
        .wait_at = wait_at,
        .fail = fail,
    };
    Work work = {0, 0};
    double start = seconds_now();
    Result result = launch->number > settings.free_after ? SUCCESS : try_groups(&work);
    totals.run_seconds += seconds_now() - start;
    free(group.last_touched);

    if (settings.trace) {
        fprintf(stderr, "LAUNCH %ld lines=%d groups=%u instr=%lu longest=%lu kernel=%s\n", launch->number,
                launch->module->lines, launch->groups, work.all, work.longest, kernel->name);
    }
    return result;
}
