/* The messages between us and the javac helper. In either direction a message is a count and that many parts, each a
 * length and bytes, with big-endian numbers of four bytes. Batch.java and Resident.java say what they mean. */
#pragma once

#include <stdbool.h>

#include "lsp/compiler/files.h"

/* {0} is empty. */
typedef VECTOR(Buffer) Message;

void message_add(Message *message, const char *bytes, size_t length);
void message_add_text(Message *message, const char *text);
/* One part, with spaces between the words. */
void message_add_words(Message *message, const Strings *words);
void message_free(Message *message);

/* An empty part if the message has too few. */
const Buffer *message_part(const Message *message, size_t index);
const char *message_text(const Message *message, size_t index);

/* Appends the message as it travels, and frees it. */
void message_encode(Message *message, Buffer *out);

/* Moves the first message out of the bytes that have arrived. False if it is not whole yet. */
bool message_decode(Buffer *arrived, Message *message);
