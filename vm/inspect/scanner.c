#include "vm/inspect/scanner.h"

#include <ctype.h>
#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"

void *scan_fail(Scanner *scanner, const char *format, ...) {
    if (scanner->error) return NULL;
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&text, format, arguments);
    va_end(arguments);
    if (scanner->cursor == scanner->end)
        buffer_add(&text, " (at the end)");
    else
        buffer_format(&text, " (column %zu)",
                      utf8_length_in_utf16(scanner->start, (size_t)(scanner->cursor - scanner->start)) + 1);
    scanner->error = buffer_take(&text);
    return NULL;
}

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

char scan_peek(Scanner *scanner) {
    scanner->cursor += strspn(scanner->cursor, " \t\r\n\f");
    return *scanner->cursor;
}

bool scan_sees(Scanner *scanner, const char *sign) {
    return scan_peek(scanner) && strncmp(scanner->cursor, sign, strlen(sign)) == 0;
}

bool scan_sign(Scanner *scanner, const char *sign) {
    if (!scan_sees(scanner, sign)) return false;
    scanner->cursor += strlen(sign);
    return true;
}

bool scan_keyword(Scanner *scanner, const char *word) {
    return scan_sees(scanner, word) && !is_name_part(scanner->cursor[strlen(word)]) && scan_sign(scanner, word);
}

const char *scan_name(Scanner *scanner) {
    if (!is_name_part(scan_peek(scanner)) || is_digit(*scanner->cursor)) return NULL;
    const char *start = scanner->cursor;
    while (is_name_part(*scanner->cursor) || (*scanner->cursor == '#' && is_digit(scanner->cursor[1])))
        scanner->cursor++;
    return arena_copy(scanner->arena, start, (size_t)(scanner->cursor - start));
}

bool scan_sees_number(Scanner *scanner) {
    return is_digit(scan_peek(scanner)) || (*scanner->cursor == '.' && is_digit(scanner->cursor[1]));
}

/* Without underscores and in lower case. */
static char *take_digits(Scanner *scanner) {
    Buffer digits = {0};
    char exponent = scanner->cursor[0] == '0' && (scanner->cursor[1] | 0x20) == 'x' ? 'p' : 'e';
    for (char last = 0;; scanner->cursor++) {
        char byte = *scanner->cursor;
        if (!is_name_part(byte) && byte != '.' && !(last == exponent && (byte == '+' || byte == '-'))) break;
        last = (char)tolower((unsigned char)byte);
        if (byte != '_') buffer_add_char(&digits, last);
    }
    return buffer_take(&digits);
}

static const char *read_real(const char *digits, Expression *literal) {
    /* An embedder's locale may have a decimal comma. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    char *rest;
    double value = strtod_l(digits, &rest, plain);
    literal->type = *rest == 'f' ? TYPE_FLOAT : TYPE_DOUBLE;
    if (literal->type == TYPE_FLOAT) {
        float narrow = strtof_l(digits, NULL, plain);
        memcpy(&literal->bits, &narrow, sizeof narrow);
        value = narrow;
    } else {
        memcpy(&literal->bits, &value, sizeof value);
    }
    freelocale(plain);
    if (rest[*rest == 'f' || *rest == 'd']) return "this is not a number";
    return isinf(value) ? "this number is too large" : NULL;
}

static const char *read_integer(const char *digits, bool after_minus, Expression *literal) {
    int base = digits[0] != '0' ? 10 : digits[1] == 'x' ? 16 : digits[1] == 'b' ? 2 : 8;
    if (base == 16 || base == 2) digits += 2;
    char *rest;
    errno = 0;
    uint64_t value = strtoull(digits, &rest, base);
    bool is_long = *rest == 'l';
    if (rest == digits || rest[is_long]) return "this is not a number";
    uint64_t most = is_long ? UINT64_MAX : UINT32_MAX;
    if (base == 10) most = most / 2 + after_minus;
    if (errno || value > most)
        return is_long ? "this number is too large for a long" : "this number is too large for an int; add an L";
    literal->type = is_long ? TYPE_LONG : TYPE_INT;
    literal->bits = is_long ? (int64_t)value : (int32_t)value;
    return NULL;
}

void scan_number(Scanner *scanner, bool after_minus, Expression *literal) {
    const char *start = scanner->cursor;
    char *digits = take_digits(scanner);
    bool is_real = strpbrk(digits, strncmp(digits, "0x", 2) == 0 ? "p" : ".efd");
    const char *problem = is_real ? read_real(digits, literal) : read_integer(digits, after_minus, literal);
    free(digits);
    if (!problem) return;
    scanner->cursor = start;
    scan_fail(scanner, "%s", problem);
}

static uint32_t read_code(Scanner *scanner, uint32_t base, int least, int most) {
    static const char digits[] = "0123456789abcdef";
    uint32_t value = 0;
    int count = 0;
    for (const char *digit; count < most && (digit = memchr(digits, tolower((unsigned char)*scanner->cursor), base));
         count++, scanner->cursor++)
        value = value * base + (uint32_t)(digit - digits);
    if (count < least) scan_fail(scanner, "this is not one of Java's escape sequences");
    return value;
}

static uint32_t read_escape(Scanner *scanner) {
    static const char written[] = "btnfrs\"'\\", meant[] = "\b\t\n\f\r \"'\\";
    const char *simple = memchr(written, *scanner->cursor, sizeof written - 1);
    if (!simple && *scanner->cursor != 'u') return read_code(scanner, 8, 1, *scanner->cursor <= '3' ? 3 : 2);
    scanner->cursor++;
    return simple ? (uint32_t)meant[simple - written] : read_code(scanner, 16, 4, 4);
}

void scan_quoted(Scanner *scanner, Expression *literal) {
    char quote = *scanner->cursor++;
    const char *close = scanner->cursor;
    while (close < scanner->end && *close != quote) close += *close == '\\' && close[1] ? 2 : 1;
    if (close == scanner->end) {
        scanner->cursor--;
        scan_fail(scanner, "this quotation has no end");
        return;
    }
    uint16_t *units = ARENA_ARRAY(scanner->arena, uint16_t, close - scanner->cursor + 1);
    while (scanner->cursor < close && !scanner->error) {
        uint32_t point = utf8_decode(&scanner->cursor, close);
        if (point == '\\') point = read_escape(scanner);
        if (point > UINT16_MAX) {
            units[literal->unit_count++] = (uint16_t)(0xD800 + ((point - 0x10000) >> 10));
            point = 0xDC00 + (point & 0x3FF);
        }
        units[literal->unit_count++] = (uint16_t)point;
    }
    literal->units = units;
    literal->kind = quote == '"' ? EXPRESSION_STRING : EXPRESSION_LITERAL;
    literal->type = TYPE_CHAR;
    literal->bits = units[0];
    if (quote == '\'' && literal->unit_count != 1) scan_fail(scanner, "single quotes hold exactly one character");
    scanner->cursor = close + 1;
}
