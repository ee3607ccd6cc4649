// Preloaded, this shows a process the two marks of WSL 2: the kernel's name, and the folder of the Windows drivers.
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char driver_folder[] = "/usr/lib/wsl/lib";

// The path itself, or its double in the stand-in's build folder.
static const char *redirect(const char *path, char room[PATH_MAX]) {
    const char *build = getenv("CUDA_STANDIN");
    if (path == NULL || build == NULL)
        return path;

    if (strcmp(path, "/proc/version") == 0) {
        snprintf(room, PATH_MAX, "%s/version", build);
        return room;
    }
    if (strncmp(path, driver_folder, strlen(driver_folder)) == 0) {
        snprintf(room, PATH_MAX, "%s/wsl%s", build, path + strlen(driver_folder));
        return room;
    }
    return path;
}

int open64(const char *path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    mode_t mode = va_arg(rest, mode_t);
    va_end(rest);

    char room[PATH_MAX];
    int (*original)(const char *, int, ...) = dlsym(RTLD_NEXT, "open64");
    return original(redirect(path, room), flags, mode);
}

int stat64(const char *path, struct stat64 *status) {
    char room[PATH_MAX];
    return fstatat64(AT_FDCWD, redirect(path, room), status, 0);
}

// What a program that was built for an older C library calls in place of stat64.
int __xstat64(int version, const char *path, struct stat64 *status) {
    (void)version;
    return stat64(path, status);
}

void *dlopen(const char *path, int flags) {
    char room[PATH_MAX];
    void *(*original)(const char *, int) = dlsym(RTLD_NEXT, "dlopen");
    return original(redirect(path, room), flags);
}
