/* Preloaded into the editor, this makes its disk behave like an awkward one. FAULT says how. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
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
