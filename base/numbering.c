#include "base/numbering.h"

#include <stdbool.h>

enum { FIRST_SLOTS = 16 };

/* A word at a time, since keys may be whole records. The last word overlaps the one before. */
static uint32_t hash_words(const char *key, size_t length) {
    const uint64_t factor = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = length, word = 0;
    for (size_t at = 0; at + sizeof word < length; at += sizeof word) {
        memcpy(&word, key + at, sizeof word);
        hash = (hash ^ word) * factor;
        hash ^= hash >> 32;
    }
    if (length >= sizeof word)
        memcpy(&word, key + length - sizeof word, sizeof word);
    else
        memcpy(&word, key, length);
    hash = (hash ^ word) * factor;
    return (uint32_t)((hash ^ hash >> 32) * factor >> 32);
}

static void place(Numbering *numbering, size_t number) {
    NumberedKey *key = &numbering->keys.items[number];
    size_t mask = numbering->slot_count - 1, slot = key->hash & mask;
    while (numbering->slots[slot]) slot = (slot + 1) & mask;
    numbering->slots[slot] = (uint32_t)number + 1;
    key->slot = (uint32_t)slot;
}

static void grow(Numbering *numbering) {
    free(numbering->slots);
    numbering->slot_count = numbering->slot_count ? 2 * numbering->slot_count : FIRST_SLOTS;
    numbering->slots = memory_allocate(numbering->slot_count * sizeof *numbering->slots);
    for (size_t i = 0; i < numbering->keys.count; i++) place(numbering, i);
}

static size_t add(Numbering *numbering, const void *key, size_t length, uint32_t hash) {
    size_t number = numbering->keys.count;
    if (2 * (number + 1) > numbering->slot_count) grow(numbering);
    VECTOR_PUSH(&numbering->keys, (NumberedKey){numbering->bytes.length, length, hash});
    buffer_append(&numbering->bytes, key, length);
    place(numbering, number);
    return number;
}

size_t numbering_of(Numbering *numbering, const void *key, size_t length) {
    uint32_t hash = hash_words(key, length);
    size_t mask = numbering->slot_count - 1;
    for (size_t slot = hash & mask; numbering->slots && numbering->slots[slot]; slot = (slot + 1) & mask) {
        size_t number = numbering->slots[slot] - 1;
        const NumberedKey *known = &numbering->keys.items[number];
        bool may_match = known->hash == hash && known->length == length;
        if (may_match && memcmp(numbering->bytes.data + known->start, key, length) == 0) return number;
    }
    return add(numbering, key, length, hash);
}

void numbering_clear(Numbering *numbering) {
    VECTOR_EACH (key, &numbering->keys) numbering->slots[key->slot] = 0;
    numbering->keys.count = 0;
    buffer_truncate(&numbering->bytes, 0);
}

void numbering_free(Numbering *numbering) {
    buffer_free(&numbering->bytes);
    VECTOR_FREE(&numbering->keys);
    free(numbering->slots);
    *numbering = (Numbering){0};
}
