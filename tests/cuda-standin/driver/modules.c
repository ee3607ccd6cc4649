// Loading PTX. The translator turns it into a shared library, which is kept for later runs.
#include "driver.h"
#include <ctype.h>
#include <dlfcn.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

// The newest PTX that a driver reads, as 10 · major + minor. From CUDA 11 on, the two versions rise nearly in step.
static int newest_ptx_of(int driver_version) {
    int major = driver_version / 1000;
    int minor = driver_version % 1000 / 10;
    if (major < 9)
        return 50;
    if (major == 9)
        return 60 + minor;
    if (major == 10)
        return 63 + minor;
    int skipped = major == 12 && minor >= 6 ? 1 : 0;
    return 10 * (major - 4) + minor - skipped;
}

static Result check_header(const char *ptx) {
    const char *version = strstr(ptx, ".version");
    const char *target = strstr(ptx, ".target");
    int major, minor, capability;
    if (version == NULL || sscanf(version, ".version %d.%d", &major, &minor) != 2)
        return refuse(INVALID_PTX, "PTX with no version");
    if (target == NULL || sscanf(target, ".target sm_%d", &capability) != 1)
        return refuse(INVALID_PTX, "PTX with no target");

    if (settings.trace)
        fprintf(stderr, "LOAD .version %d.%d .target sm_%d\n", major, minor, capability);
    if (10 * major + minor > newest_ptx_of(settings.driver_version))
        return UNSUPPORTED_PTX_VERSION;
    return capability > settings.capability ? INVALID_PTX : SUCCESS;
}

// The FNV-1a hash of the code. ILGPU ends names with numbers that differ from run to run, so the hash takes each such
// number by the order in which it first appears.
static uint64_t hash_of(const char *code) {
    long *serials = malloc(strlen(code) * sizeof *serials);
    int serial_count = 0;
    uint64_t hash = 0xCBF29CE484222325;
    for (const char *next = code; *next != '\0';) {
        uint64_t symbol = (unsigned char)*next++;
        if (symbol == '_' && isdigit((unsigned char)*next)) {
            serials[serial_count] = strtol(next, (char **)&next, 10);
            int order = 0;
            while (serials[order] != serials[serial_count])
                order++;
            serial_count += order == serial_count;
            symbol = UCHAR_MAX + 1 + order;
        }
        hash = (hash ^ symbol) * 0x100000001B3;
    }
    free(serials);
    return hash;
}

static int lines_of(const char *code) {
    int lines = 0;
    for (; *code != '\0'; code++)
        lines += *code == '\n';
    return lines;
}

static bool translate(const char *build, const char *ptx, char *library) {
    char translator[PATH_MAX];
    char source[PATH_MAX];
    snprintf(translator, sizeof translator, "%s/translate.py", build);
    snprintf(source, sizeof source, "%s/kernels/%d.ptx", build, getpid());
    FILE *file = fopen(source, "w");
    if (file == NULL)
        return false;
    fputs(ptx, file);
    fclose(file);

    pid_t child;
    char *command[] = {"python3", translator, source, library, NULL};
    if (posix_spawnp(&child, command[0], NULL, NULL, command, environ) != 0)
        return false;

    // The host program may reap the child first, so the result is told from the file and not from the status.
    while (waitpid(child, NULL, 0) < 0 && kill(child, 0) == 0)
        continue;
    return access(library, R_OK) == 0;
}

Result cuModuleLoadData(Module **loaded, const char *ptx) {
    IN_CONTEXT();
    const char *build = getenv("CUDA_STANDIN");
    if (build == NULL)
        return refuse(INVALID_PTX, "the driver was not started by its script, run");
    Result result = check_header(ptx);
    if (result != SUCCESS)
        return result;

    double start = seconds_now();
    const char *code = strchr(strstr(ptx, ".target"), '\n');
    char library[PATH_MAX];
    snprintf(library, sizeof library, "%s/kernels/%016lx.so", build, hash_of(code));
    if (access(library, R_OK) != 0 && !translate(build, ptx, library))
        return INVALID_PTX;
    void *handle = dlopen(library, RTLD_NOW);
    if (handle == NULL)
        return refuse(INVALID_PTX, "%s", dlerror());

    const Kernel *kernel = dlsym(handle, "kernel");
    if (kernel->shared_bytes > MOST_SHARED_BYTES || kernel->parameter_bytes > MOST_PARAMETER_BYTES)
        return refuse(INVALID_PTX, "%s has more shared memory or parameters than a card allows", kernel->name);
    *loaded = malloc(sizeof **loaded);
    **loaded = (Module){current_context, kernel, lines_of(code)};
    totals.load_seconds += seconds_now() - start;
    return SUCCESS;
}

// The further arguments are options for NVIDIA's compiler.
Result cuModuleLoadDataEx(Module **loaded, const char *ptx) { return cuModuleLoadData(loaded, ptx); }

Result cuModuleGetFunction(Module **function, Module *module, const char *name) {
    IN_CONTEXT();
    *function = module;
    return strncmp(name, module->kernel->name, strlen(module->kernel->name)) == 0 ? SUCCESS : NOT_FOUND;
}

// The record stays, for launches that still wait.
Result cuModuleUnload(Module *module) {
    IN_CONTEXT();
    if (settings.trace)
        fprintf(stderr, "UNLOAD %s\n", module->kernel->name);
    return SUCCESS;
}
