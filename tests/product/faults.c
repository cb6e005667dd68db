/* Preloaded into the binary, this makes its disk or its system behave like an awkward one. FAULT says how. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/types.h>

static int has(const char *fault) {
    const char *chosen = getenv("FAULT");
    return chosen && strcmp(chosen, fault) == 0;
}

static int fail(int error) {
    errno = error;
    return -1;
}

#define REAL(name, ...) ((int (*)(__VA_ARGS__))dlsym(RTLD_NEXT, #name))

int flock(int file, int operation) { return has("no-locks") ? fail(ENOLCK) : REAL(flock, int, int)(file, operation); }

int fsync(int file) { return has("no-sync") ? fail(EINVAL) : REAL(fsync, int)(file); }

/* A bind-mounted file cannot be renamed over. */
int rename(const char *from, const char *to) {
    const char *extension = strrchr(to, '.');
    if (has("mounted") && extension && strcmp(extension, ".ty") == 0) return fail(EBUSY);
    return REAL(rename, const char *, const char *)(from, to);
}

/* The last step of rewriting a file in place. */
int ftruncate64(int file, off64_t length) {
    if (has("killed-saving")) raise(SIGKILL);
    return REAL(ftruncate64, int, off64_t)(file, length);
}

/* Pages of native code are counted, and each is freed at the address that was made executable. */
static void *code_pages[4096];
static int code_pages_made;

int mprotect(void *address, size_t length, int protection) {
    if (protection & PROT_EXEC) {
        if (has("no-code")) return fail(EACCES);
        if (protection & PROT_WRITE) abort();
        code_pages[__atomic_fetch_add(&code_pages_made, 1, __ATOMIC_SEQ_CST) % 4096] = address;
    }
    return REAL(mprotect, void *, size_t, int)(address, length, protection);
}

int munmap(void *address, size_t length) {
    for (int page = 0; page < 4096; page++)
        if (code_pages[page] == address) code_pages[page] = NULL;
    return REAL(munmap, void *, size_t)(address, length);
}

__attribute__((destructor)) static void report_code_pages(void) {
    int left = 0;
    for (int page = 0; page < 4096; page++) left += code_pages[page] != NULL;
    if (has("count-code")) fprintf(stderr, "made %d, left %d\n", code_pages_made, left);
}
