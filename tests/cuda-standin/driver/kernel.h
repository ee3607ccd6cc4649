// What the driver and a translated kernel know of each other. The kernel is a C function that runs one thread.
#pragma once
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

// Some bytes of the card's memory.
typedef struct {
    uint64_t start;
    uint64_t size;
} Range;

// The group that is running, and the driver's services to its threads.
typedef struct {
    const char *parameters;
    char *shared;
    uint32_t shared_bytes;
    uint32_t index;
    uint32_t groups;
    uint32_t threads;

    // By instruction, the allocation that it last touched, which spares nearly every search.
    Range *last_touched;

    // The allocation that holds some bytes. If there is none, the launch ends.
    Range (*allocation_of)(uint64_t address, uint64_t size);

    // Returns when all threads of the group wait at the barrier of this number.
    void (*wait_at)(int barrier);

    // Ends the launch.
    void (*fail)(const char *reason);
} Group;

// A translated module exports one of these under the name "kernel".
typedef struct {
    const char *name;
    uint32_t parameter_bytes;
    uint32_t shared_bytes;
    uint32_t memory_instructions;
    uint32_t barriers;

    // Returns the number of instructions that the thread went through.
    uint64_t (*run_thread)(const Group *group, uint32_t thread);
} Kernel;

static inline char *global_memory(const Group *group, int instruction, uint64_t address, uint64_t size) {
    Range *range = &group->last_touched[instruction];
    if (address < range->start || address + size > range->start + range->size)
        *range = group->allocation_of(address, size);
    if (address % size != 0)
        group->fail("a misaligned access to global memory");
    return (char *)address;
}

// Addresses in shared memory count from its start.
static inline char *shared_memory(const Group *group, uint64_t address, uint64_t size) {
    if (address >= group->shared_bytes || address + size > group->shared_bytes)
        group->fail("an access beyond shared memory");
    if (address % size != 0)
        group->fail("a misaligned access to shared memory");
    return group->shared + address;
}

// A generic address is the host's own, and may lie in either memory.
static inline char *any_memory(const Group *group, int instruction, uint64_t address, uint64_t size) {
    uint64_t into_shared = address - (uint64_t)group->shared;
    if (into_shared < group->shared_bytes)
        return shared_memory(group, into_shared, size);
    return global_memory(group, instruction, address, size);
}

static inline float f32_of_bits(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline uint32_t bits_of_f32(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

// A card gives some value for these, but not the one that C# would, so a kernel must not rely on them.
static inline uint32_t checked_shift(const Group *group, uint32_t shift, uint32_t width) {
    if (shift >= width)
        group->fail("a shift by the whole width or more");
    return shift;
}

static inline void check_divisor(const Group *group, uint64_t divisor) {
    if (divisor == 0)
        group->fail("an integer division by zero");
}

// Conversions to integers saturate. NaN gives 0 in 32 bits, and the lowest value in 64.
static inline int32_t truncate_to_s32(float value) {
    if (isnan(value))
        return 0;
    if (value >= 0x1p31f)
        return INT32_MAX;
    return value <= -0x1p31f ? INT32_MIN : (int32_t)value;
}

static inline int64_t truncate_to_s64(float value) {
    if (value >= 0x1p63f)
        return INT64_MAX;
    return isnan(value) || value <= -0x1p63f ? INT64_MIN : (int64_t)value;
}
