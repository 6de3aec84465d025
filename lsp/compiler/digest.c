#include "lsp/compiler/digest.h"

#include <fts.h>
#include <string.h>

#include "lsp/compiler/files.h"

enum { MOST_CLASS_PATH_FILES = 20000 };

/* FNV-1a, with the length mixed in so that the borders between parts count. */
void digest_add(Digest *digest, const void *bytes, size_t length) {
    const unsigned __int128 prime = (unsigned __int128)1 << 88 | 0x13B;
    digest->state = (digest->state + length + 1) * prime;
    for (size_t i = 0; i < length; i++) digest->state = (digest->state ^ ((const uint8_t *)bytes)[i]) * prime;
}

void digest_add_text(Digest *digest, const char *text) {
    digest_add(digest, text, strlen(text));
}

char *digest_text(Digest digest) {
    return string_format("%016llx%016llx", (unsigned long long)(digest.state >> 64), (unsigned long long)digest.state);
}

char *digest_of(const void *bytes, size_t length) {
    Digest digest = {0};
    digest_add(&digest, bytes, length);
    return digest_text(digest);
}

void digest_add_status(Digest *digest, const char *path, const struct stat *status) {
    digest_add_text(digest, path);
    digest_add(digest, &status->st_size, sizeof status->st_size);
    digest_add(digest, &status->st_ctim, sizeof status->st_ctim);
}

bool digest_add_library(Digest *digest, const char *path) {
    char *real = realpath(path, NULL);
    FTS *tree = real ? fts_open((char *[]){real, NULL}, FTS_LOGICAL | FTS_NOCHDIR, NULL) : NULL;
    size_t count = 0;
    for (const FTSENT *entry; tree && (entry = fts_read(tree)) && count++ < MOST_CLASS_PATH_FILES;) {
        bool matters = entry->fts_level == 0 || ends_with(entry->fts_name, ".class");
        if (entry->fts_info == FTS_F && matters) digest_add_status(digest, entry->fts_path, entry->fts_statp);
    }
    if (tree) fts_close(tree);
    free(real);
    return count <= MOST_CLASS_PATH_FILES;
}

char *library_digest(const char *path) {
    Digest digest = {0};
    return digest_add_library(&digest, path) ? digest_text(digest) : NULL;
}
