#include "formats/text/code_page.h"

#include "base/memory.h"
#include "formats/text/spelling.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* Where Windows has extended a code page, its files hold the extensions. The standard Shift JIS
 * would also turn TNTP's ~ into an overline. */
static const struct {
    const char *name, *spellings;
} aliases[] = {
    {"CP932", "shift_jis|sjis|ms_kanji|windows-31j"},
    {"GBK", "gb2312|windows-936"},
    {"CP949", "euc-kr|windows-949|ks_c_5601-1987"},
    {"UTF-8", "utf-8-sig"},
    {"MACINTOSH", "mac_roman"},
};

static bool is_letter(unsigned char byte) {
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

iconv_t wt_open_decoder(const char *name) {
    for (size_t i = 0; i < WT_COUNT(aliases); i++) {
        name = wt_heading_rank(name, aliases[i].spellings) >= 0 ? aliases[i].name : name;
    }
    /* With hyphens, and without. iconv would take a slash for an order to skip bad bytes. */
    char hyphens[WT_ENCODING_SIZE + 2] = "", bare[WT_ENCODING_SIZE + 2] = "";
    size_t length = strlen(name), bare_length = 0;
    if (length >= WT_ENCODING_SIZE || strpbrk(name, "/,") ||
        !(is_letter((unsigned char)*name) || strspn(name, "0123456789") > 0)) {
        name = "unknown";
        length = strlen(name);
    }
    if (name[strspn(name, "0123456789")] == '\0') {
        bare_length = (size_t)snprintf(bare, sizeof bare, "CP");
    }
    for (size_t i = 0; i < length; i++) {
        bool gap = strchr("-_ ", name[i]) != NULL;
        hyphens[i] = (char)(gap ? '-' : name[i]);
        if (!gap) {
            bare[bare_length++] = name[i];
        }
    }
    iconv_t decoder = iconv_open("UTF-8", name);
    decoder = wt_is_decoder(decoder) || errno != EINVAL ? decoder : iconv_open("UTF-8", hyphens);
    return wt_is_decoder(decoder) || errno != EINVAL ? decoder : iconv_open("UTF-8", bare);
}

bool wt_set_encoding(wt_reading *reading, const char *name, wt_error *error) {
    iconv_t decoder = wt_open_decoder(name);
    if (!wt_is_decoder(decoder)) {
        return wt_refuse(error,
                         "the encoding \"%.60s\" is unknown; give one such as windows-1251, "
                         "shift-jis or gbk (`iconv -l` lists them all)",
                         name);
    }
    iconv_close(decoder);
    snprintf(reading->encoding, sizeof reading->encoding, "%s", name);
    return true;
}

/* Western words have an accent or two among plain letters. Other alphabets give long runs of high
 * bytes; Japanese gives rare punctuation, and Central European letters come out as signs within
 * words. `run` counts the high bytes up to `at`, and `before` is the byte before it. */
static bool is_odd(const unsigned char *at, unsigned char before, size_t run) {
    static const char rare[] = "\x81\x82\x83\x86\x87\x88\x89\x8B\x8D\x8F\x90\x98\x9B\x9D";
    static const char signs[] = "\x91\x93\x94\x95\x9F\xA3\xA5\xA6\xAF\xB1\xB3\xB6\xB9\xBC\xBE\xBF";
    bool in_word = (run > 1 || is_letter(before)) && (at[1] >= 0x80 || is_letter(at[1]));
    return run > 2 || strchr(rare, *at) || (in_word && strchr(signs, *at));
}

bool wt_looks_western(const char *text) {
    size_t high = 0, odd = 0, run = 0;
    unsigned char before = ' ';
    for (const unsigned char *at = (const unsigned char *)text; *at; before = *at++) {
        run = *at >= 0x80 ? run + 1 : 0;
        high += run > 0;
        odd += run > 0 && is_odd(at, before, run);
    }
    return 8 * odd <= high;
}
