// The cards that the driver lists. All are alike but for their place on the bus.
#include "driver.h"
#include <stdio.h>

// The API's numbers for the attributes that have a say in what a program does.
enum {
    THREADS_PER_BLOCK = 1,
    BLOCK_X = 2,
    BLOCK_Y = 3,
    BLOCK_Z = 4,
    GRID_X = 5,
    GRID_Y = 6,
    GRID_Z = 7,
    SHARED_BYTES_PER_BLOCK = 8,
    WARP_SIZE = 10,
    MULTIPROCESSORS = 16,
    PCI_BUS = 33,
    THREADS_PER_MULTIPROCESSOR = 39,
    CAPABILITY_MAJOR = 75,
    CAPABILITY_MINOR = 76,
};

static bool is_initialized;

static Result check_card(int card) {
    if (!is_initialized)
        return NOT_INITIALIZED;
    return card >= 0 && card < settings.cards ? SUCCESS : INVALID_DEVICE;
}

static int attribute_of(int card, int attribute) {
    switch (attribute) {
    case THREADS_PER_BLOCK:
    case BLOCK_X:
    case BLOCK_Y:
        return MOST_THREADS;
    case BLOCK_Z:
        return 64;
    case GRID_X:
        return INT32_MAX;
    case GRID_Y:
    case GRID_Z:
        return UINT16_MAX;
    case SHARED_BYTES_PER_BLOCK:
        return MOST_SHARED_BYTES;
    case WARP_SIZE:
        return 32;
    case MULTIPROCESSORS:
        return 46;
    case PCI_BUS:
        return card;
    case THREADS_PER_MULTIPROCESSOR:
        return 1536;
    case CAPABILITY_MAJOR:
        return settings.capability / 10;
    case CAPABILITY_MINOR:
        return settings.capability % 10;
    default:
        // Most of the others ask whether a feature is present.
        return 1;
    }
}

Result cuInit(unsigned flags) {
    if (flags != 0)
        return INVALID_VALUE;
    if (settings.init_result != SUCCESS)
        return settings.init_result;
    if (settings.cards == 0)
        return NO_DEVICE;
    is_initialized = true;
    return SUCCESS;
}

Result cuDriverGetVersion(int *version) {
    *version = settings.driver_version;
    return SUCCESS;
}

Result cuDeviceGetCount(int *count) {
    *count = is_initialized ? settings.cards : 0;
    return is_initialized ? SUCCESS : NOT_INITIALIZED;
}

Result cuDeviceGet(int *card, int ordinal) {
    *card = ordinal;
    return check_card(ordinal);
}

Result cuDeviceGetName(char *name, int length, int card) {
    snprintf(name, length, "CUDA stand-in");
    return check_card(card);
}

Result cuDeviceTotalMem_v2(uint64_t *bytes, int card) {
    *bytes = settings.total_bytes;
    return check_card(card);
}

Result cuDeviceGetAttribute(int *value, int attribute, int card) {
    *value = attribute_of(card, attribute);
    return check_card(card);
}
