#include "base/percent.h"

#include <ctype.h>
#include <stdlib.h>

void percent_encode(Buffer *out, const char *text, const char *kept, const char *digits) {
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++) {
        if (*byte < 0x80 && (isalnum(*byte) || strchr(kept, *byte)))
            buffer_add_char(out, (char)*byte);
        else
            buffer_append(out, (char[]){'%', digits[*byte >> 4], digits[*byte & 15]}, 3);
    }
}

void percent_decode(Buffer *out, const char *text) {
    for (; *text; text++) {
        if (text[0] == '%' && isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2])) {
            buffer_add_char(out, (char)strtol((char[]){text[1], text[2], '\0'}, NULL, 16));
            text += 2;
        } else {
            buffer_add_char(out, *text);
        }
    }
}
