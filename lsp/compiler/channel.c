#include "lsp/compiler/channel.h"

#include <arpa/inet.h>

enum { NUMBER_SIZE = sizeof(uint32_t) };

void message_add(Message *message, const char *bytes, size_t length) {
    Buffer part = {0};
    buffer_append(&part, bytes, length);
    VECTOR_PUSH(message, part);
}

void message_add_text(Message *message, const char *text) {
    message_add(message, text, strlen(text));
}

void message_add_words(Message *message, const Strings *words) {
    Buffer part = {0};
    VECTOR_EACH (word, words) buffer_format(&part, "%s%s", part.length ? " " : "", *word);
    VECTOR_PUSH(message, part);
}

void message_free(Message *message) {
    VECTOR_EACH (part, message) buffer_free(part);
    VECTOR_FREE(message);
}

const Buffer *message_part(const Message *message, size_t index) {
    static const Buffer empty;
    return index < message->count ? &message->items[index] : &empty;
}

const char *message_text(const Message *message, size_t index) {
    return buffer_text(message_part(message, index));
}

static void put_number(Buffer *out, size_t number) {
    uint32_t bytes = htonl((uint32_t)number);
    buffer_append(out, &bytes, NUMBER_SIZE);
}

void message_encode(Message *message, Buffer *out) {
    put_number(out, message->count);
    VECTOR_EACH (part, message) {
        put_number(out, part->length);
        buffer_append(out, part->data, part->length);
    }
    message_free(message);
}

static size_t number_at(const Buffer *bytes, size_t offset) {
    uint32_t number;
    memcpy(&number, bytes->data + offset, NUMBER_SIZE);
    return ntohl(number);
}

/* 0 if the first message is not whole. */
static size_t end_of_first(const Buffer *arrived) {
    size_t end = NUMBER_SIZE;
    if (end > arrived->length) return 0;
    for (size_t left = number_at(arrived, 0); left > 0; left--) {
        if (end + NUMBER_SIZE > arrived->length) return 0;
        end += NUMBER_SIZE + number_at(arrived, end);
    }
    return end <= arrived->length ? end : 0;
}

bool message_decode(Buffer *arrived, Message *message) {
    size_t end = end_of_first(arrived);
    if (!end) return false;
    for (size_t at = NUMBER_SIZE; at < end; at += NUMBER_SIZE + number_at(arrived, at))
        message_add(message, arrived->data + at + NUMBER_SIZE, number_at(arrived, at));
    memmove(arrived->data, arrived->data + end, arrived->length - end);
    buffer_truncate(arrived, arrived->length - end);
    return true;
}
