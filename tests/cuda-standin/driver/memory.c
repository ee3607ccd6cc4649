// The cards' memory, and the host's page-locked memory. An address on a card is an address of the host's.
#include "driver.h"
#include <stdlib.h>
#include <sys/mman.h>

typedef struct Block {
    struct Block *next;
    const Context *context;
    Range range;
} Block;

static Block *allocations;
static Block *page_locks;
static int64_t used_bytes[MOST_CARDS];

static void add_block(Block **list, uint64_t start, uint64_t size) {
    Block *block = malloc(sizeof *block);
    *block = (Block){.next = *list, .context = current_context, .range = {start, size}};
    *list = block;
}

static void remove_block(Block **link) {
    Block *block = *link;
    *link = block->next;
    free(block);
}

// The link that leads to the block which holds some bytes, or the list's last link, which is null.
static Block **link_to(Block **list, uint64_t address, uint64_t size) {
    Block **link = list;
    for (; *link != NULL; link = &(*link)->next) {
        Range range = (*link)->range;
        if (address >= range.start && size <= range.size && address - range.start <= range.size - size)
            break;
    }
    return link;
}

static void free_allocation(Block **link) {
    used_bytes[(*link)->context->card] -= (*link)->range.size;
    munmap((void *)(*link)->range.start, (*link)->range.size);
    remove_block(link);
}

// An empty range if the bytes are not the context's own.
Range allocation_in(const Context *context, uint64_t address, uint64_t size) {
    const Block *block = *link_to(&allocations, address, size);
    return block != NULL && block->context == context ? block->range : (Range){0, 0};
}

bool is_page_locked(uint64_t address, uint64_t size) { return *link_to(&page_locks, address, size) != NULL; }

void free_all_of(const Context *context) {
    for (Block **link = &allocations; *link != NULL;) {
        if ((*link)->context == context)
            free_allocation(link);
        else
            link = &(*link)->next;
    }
    for (Block **link = &page_locks; *link != NULL;) {
        if ((*link)->context == context)
            remove_block(link);
        else
            link = &(*link)->next;
    }
}

Result cuMemGetInfo_v2(uint64_t *free_bytes, uint64_t *total_bytes) {
    IN_CONTEXT();
    int64_t left = settings.claimed_bytes - used_bytes[current_context->card];
    *free_bytes = left > 0 ? left : 0;
    *total_bytes = settings.total_bytes;
    return SUCCESS;
}

Result cuMemAlloc_v2(uint64_t *address, uint64_t size) {
    IN_CONTEXT();
    if (size == 0)
        return refuse(INVALID_VALUE, "an allocation of no bytes");

    int64_t *used = &used_bytes[current_context->card];
    bool fits = size <= (uint64_t)(settings.available_bytes - *used);
    void *bytes = fits ? mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) : MAP_FAILED;
    if (bytes == MAP_FAILED) {
        totals.refused_allocations++;
        return OUT_OF_MEMORY;
    }

    // Once launches are skipped, the time that is left should be the host's own, and results that are zeros are
    // harmless.
    if (totals.launches < settings.free_after)
        memset(bytes, POISON, size);
    *address = (uint64_t)bytes;
    add_block(&allocations, *address, size);
    *used += size;
    if (*used > totals.peak_bytes)
        totals.peak_bytes = *used;
    return SUCCESS;
}

// Work that still waits for the memory will find it gone, and fail.
Result cuMemFree_v2(uint64_t address) {
    IN_CONTEXT();
    if (address == 0)
        return SUCCESS;
    Block **link = link_to(&allocations, address, 1);
    if (*link == NULL || (*link)->range.start != address)
        return refuse(INVALID_VALUE, "cuMemFree of what is no allocation");
    free_allocation(link);
    return SUCCESS;
}

Result cuMemHostRegister_v2(uint64_t address, uint64_t size, unsigned flags) {
    IN_CONTEXT();
    (void)flags;
    if (!settings.page_locks)
        return OUT_OF_MEMORY;
    if (is_page_locked(address, 1) || is_page_locked(address + size - 1, 1))
        return refuse(ALREADY_REGISTERED, "memory was page-locked twice");
    add_block(&page_locks, address, size);
    return SUCCESS;
}

Result cuMemHostUnregister(uint64_t address) {
    IN_CONTEXT();
    Block **link = link_to(&page_locks, address, 1);
    if (*link == NULL || (*link)->range.start != address)
        return refuse(NOT_REGISTERED, "cuMemHostUnregister of what is not page-locked");
    remove_block(link);
    return SUCCESS;
}

Result cuMemHostGetDevicePointer_v2(uint64_t *on_card, uint64_t address, unsigned flags) {
    IN_CONTEXT();
    (void)flags;
    *on_card = address;
    return is_page_locked(address, 1) ? SUCCESS : INVALID_VALUE;
}
