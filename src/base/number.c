#include "base/number.h"

#include "base/c_locale.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

__extension__ typedef unsigned __int128 wide;

static const uint64_t EXACT_LIMIT = (uint64_t)1 << 53;

/* Every power of ten that a double holds exactly. */
static const double TEN_TO[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
enum {
    MAX_POWER = 22
};

/* A number as it is being read: digits * 10^power. */
typedef struct decimal {
    uint64_t digits;
    long power;
    bool truncated;
} decimal;

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline const char *scan_digits(const char *at, bool fraction, decimal *number) {
    for (; is_digit(*at); at++) {
        if (number->digits < EXACT_LIMIT / 10) {
            number->digits = number->digits * 10 + (uint64_t)(*at - '0');
            number->power -= fraction;
        } else {
            number->truncated |= *at != '0';
            number->power += !fraction;
        }
    }
    return at;
}

static const char *scan_exponent(const char *letter, decimal *number) {
    const char *at = letter + 1 + (letter[1] == '-' || letter[1] == '+');
    if (!is_digit(*at)) {
        return letter;
    }
    long exponent = 0;
    for (; is_digit(*at); at++) {
        number->truncated |= exponent >= 1000;
        exponent = exponent < 1000 ? exponent * 10 + (*at - '0') : exponent;
    }
    number->power += letter[1] == '-' ? -exponent : exponent;
    return at;
}

__attribute__((noinline)) static const char *scan_any(const char *text, double *value) {
    const char *at = text + (*text == '-' || *text == '+');
    if (!is_digit(*at) && !(*at == '.' && is_digit(at[1]))) {
        return NULL;
    }
    decimal number = {0};
    at = scan_digits(at, false, &number);
    if (*at == '.') {
        at = scan_digits(at + 1, true, &number);
    }
    if (*at == 'e' || *at == 'E') {
        at = scan_exponent(at, &number);
    }
    if (number.truncated || labs(number.power) > MAX_POWER) {
        locale_t previous = wt_locale_enter();
        *value = strtod(text, NULL);
        wt_locale_leave(previous);
        return isfinite(*value) ? at : NULL;
    }
    /* Both operands are exact, so the one rounding is the correct one. */
    double size = (double)(int64_t)number.digits;
    size = number.power < 0 ? size / TEN_TO[-number.power] : size * TEN_TO[number.power];
    *value = *text == '-' ? -size : size;
    return at;
}

static inline const char *gather_digits(const char *at, uint64_t *digits) {
    for (unsigned digit; (digit = (unsigned char)*at - (unsigned)'0') < 10; at++) {
        *digits = *digits * 10 + digit;
    }
    return at;
}

/* Most numbers in files are short, with no sign and no exponent, and need no test at each digit. */
const char *wt_scan_number(const char *text, double *value) {
    uint64_t digits = 0;
    const char *point = gather_digits(text, &digits);
    const char *end = *point == '.' ? gather_digits(point + 1, &digits) : point;
    if (point == text || end - text > 19 || digits > EXACT_LIMIT || *end == 'e' || *end == 'E') {
        return scan_any(text, value);
    }
    *value = (double)(int64_t)digits;
    if (end > point) {
        *value /= TEN_TO[end - point - 1];
    }
    return end;
}

static const char *skip_blanks(const char *text) {
    while (*text == ' ' || (*text >= '\t' && *text <= '\r')) {
        text++;
    }
    return text;
}

bool wt_parse_number(const char *text, double *value) {
    const char *end = wt_scan_number(skip_blanks(text), value);
    return end && !*skip_blanks(end);
}

bool wt_parse_integer(const char *text, long long *value) {
    double number;
    if (!wt_parse_number(text, &number) || number != floor(number) ||
        fabs(number) >= (double)EXACT_LIMIT) {
        return false;
    }
    *value = (long long)number;
    return true;
}

/* size * 10^power, rounded exactly (ties to even), for a power from 0 to MAX_POWER. */
static uint64_t scale_and_round(double size, int power) {
    int binary_power;
    wide product = (uint64_t)(frexp(size, &binary_power) * (double)EXACT_LIMIT);
    uint64_t five_to_power = (uint64_t)(TEN_TO[power] / (double)(1 << power));
    product *= five_to_power;
    int shift = 53 - binary_power - power;
    if (shift <= 0) {
        return (uint64_t)(product << -shift);
    }
    wide below_half = ((wide)1 << (shift - 1)) - 1;
    return (uint64_t)((product + below_half + ((product >> shift) & 1)) >> shift);
}

/* Writes digits / 10^decimals without trailing zeros. */
static size_t write_fixed(char *text, bool negative, uint64_t digits, int decimals) {
    while (decimals > 0 && digits % 10 == 0) {
        digits /= 10;
        decimals--;
    }
    char room[WT_NUMBER_SIZE];
    char *start = room + sizeof room;
    *--start = '\0';
    for (int place = -decimals; digits || place <= 0; place++, digits /= 10) {
        *--start = (char)('0' + digits % 10);
        if (place == -1) {
            *--start = '.';
        }
    }
    if (negative) {
        *--start = '-';
    }
    size_t size = (size_t)(room + sizeof room - start);
    memcpy(text, start, size);
    return size - 1;
}

size_t wt_format_digits(char text[WT_NUMBER_SIZE], double value, int digits) {
    double size = fabs(value);
    if (size == 0) {
        return write_fixed(text, false, 0, 0);
    }
    if (!(size >= 1e-4 && size < TEN_TO[digits] - 0.5)) { /* needs an exponent, or is not finite */
        return (size_t)wt_print(text, WT_NUMBER_SIZE, "%.*g", digits, value);
    }
    int decimals = digits - 1;
    for (int power = 1; size >= TEN_TO[power]; power++) {
        decimals--;
    }
    for (int power = 0; size < 1 / TEN_TO[power]; power++) {
        decimals++;
    }
    return write_fixed(text, value < 0, scale_and_round(size, decimals), decimals);
}

size_t wt_format_exact(char text[WT_NUMBER_SIZE], double value) {
    size_t length = wt_format_digits(text, value, 15);
    double read_back;
    bool same = wt_scan_number(text, &read_back) && read_back == value;
    return same ? length : wt_format_digits(text, value, 17);
}

const char *wt_format_readable(char text[WT_NUMBER_SIZE], double value) {
    if (!(fabs(value) >= 99.95 && fabs(value) < 1e15)) {
        wt_format_digits(text, value, 3);
        return text;
    }
    char plain[WT_NUMBER_SIZE];
    size_t length = write_fixed(plain, false, (uint64_t)round(fabs(value)), 0);
    char *at = text;
    if (value < 0) {
        *at++ = '-';
    }
    for (size_t i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) {
            *at++ = ',';
        }
        *at++ = plain[i];
    }
    *at = '\0';
    return text;
}
