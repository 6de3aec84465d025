/* Calls as bytes, from one process to another of the same executable. It is no format to store. */
#pragma once

#include "vm/cases/sample.h"

void wire_put_number(Buffer *out, uint64_t number);
void wire_put_text(Buffer *out, const char *text); /* which may be NULL */
void wire_put_call(Buffer *out, const Call *call);

/* Once it is damaged, by ending too early, what is taken means nothing. */
typedef struct Wire {
    const char *at, *end;
    bool is_damaged;
} Wire;

/* What these give is on the collected heap. */
uint64_t wire_take_number(Wire *wire);
const char *wire_take_text(Wire *wire);
Call *wire_take_call(Wire *wire);
