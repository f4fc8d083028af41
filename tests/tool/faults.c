// A failing disk, for LD_PRELOAD. The environment says what goes wrong:
//
//     BAD_FILE, BAD_OFFSET   reads of the file with this name fail if they reach beyond the offset; -1 fails `open`
//     GOOD_READS             so many such reads succeed first
//     BAD_RENAME             this call of `rename` fails, counting from 1; with BAD_LATER, so do all after it
//     NO_LINKS               the file system has no hard links
//     BAD_FOLDER_SYNC        `fsync` fails on folders
//     SYNC_LOG               each `fsync` and `rename` adds a line to this file
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

int faulty_open(const char* path, int flags, ...) __asm__("open64");
ssize_t faulty_read(int descriptor, void* bytes, size_t count) __asm__("read");
int faulty_rename(const char* from, const char* to) __asm__("rename");
int faulty_link(const char* from, const char* to) __asm__("link");
int faulty_fsync(int descriptor) __asm__("fsync");

static long number(const char* name) {
    const char* const value = getenv(name);
    return value == NULL ? 0 : strtol(value, NULL, 10);
}

static int fail(int cause) {
    errno = cause;
    return -1;
}

static bool is_bad(int descriptor) {
    const char* const path = getenv("BAD_FILE");
    struct stat bad;
    struct stat own;
    return path != NULL && stat(path, &bad) == 0 && fstat(descriptor, &own) == 0 && bad.st_ino == own.st_ino;
}

static void record(const char* call, const char* path) {
    FILE* const log = getenv("SYNC_LOG") == NULL ? NULL : fopen(getenv("SYNC_LOG"), "a");
    if (log != NULL) {
        fprintf(log, "%s %s\n", call, path);
        fclose(log);
    }
}

int faulty_open(const char* path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    const unsigned mode = (flags & O_CREAT) != 0 ? va_arg(rest, unsigned) : 0;
    va_end(rest);
    const int descriptor = openat(AT_FDCWD, path, flags, mode);
    return number("BAD_OFFSET") < 0 && is_bad(descriptor) ? fail(EIO) : descriptor;
}

ssize_t faulty_read(int descriptor, void* bytes, size_t count) {
    static long reads = 0;
    if (is_bad(descriptor) && lseek(descriptor, 0, SEEK_CUR) + (long)count > number("BAD_OFFSET") &&
        ++reads > number("GOOD_READS")) {
        return fail(EIO);
    }
    return syscall(SYS_read, descriptor, bytes, count);
}

int faulty_rename(const char* from, const char* to) {
    static long calls = 0;
    record("rename", to);
    if (++calls == number("BAD_RENAME") || (number("BAD_LATER") && calls > number("BAD_RENAME"))) {
        return fail(EIO);
    }
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int faulty_link(const char* from, const char* to) {
    return number("NO_LINKS") ? fail(EPERM) : linkat(AT_FDCWD, from, AT_FDCWD, to, 0);
}

int faulty_fsync(int descriptor) {
    char name[64];
    char path[4096] = {0};
    struct stat status;
    snprintf(name, sizeof name, "/proc/self/fd/%d", descriptor);
    if (readlink(name, path, sizeof path - 1) < 0 || fstat(descriptor, &status) != 0) {
        return -1;
    }
    record("fsync", path);
    return number("BAD_FOLDER_SYNC") && S_ISDIR(status.st_mode) ? fail(EIO) : 0;
}
