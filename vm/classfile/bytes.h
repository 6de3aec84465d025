/* Integers in files: class files are big-endian, jars little-endian. */
#pragma once

#include <stdint.h>

static inline uint16_t big_u16(const uint8_t *at) {
    return (uint16_t)(at[0] << 8 | at[1]);
}

static inline uint32_t big_u32(const uint8_t *at) {
    return (uint32_t)big_u16(at) << 16 | big_u16(at + 2);
}

static inline uint16_t little_u16(const uint8_t *at) {
    return (uint16_t)(at[1] << 8 | at[0]);
}

static inline uint32_t little_u32(const uint8_t *at) {
    return (uint32_t)little_u16(at + 2) << 16 | little_u16(at);
}

static inline uint64_t little_u64(const uint8_t *at) {
    return (uint64_t)little_u32(at + 4) << 32 | little_u32(at);
}
