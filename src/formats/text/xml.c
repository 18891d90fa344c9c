#include "formats/text/xml.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/text/gzip.h"

#include <late/xml.h>
#include <string.h>
#include <zlib.h>

enum {
    CHUNK_BYTES = 1 << 16,
    MAX_DEPTH = 256,
    MAX_TEXT_BYTES = 10000000 /* where libxml2 draws the line for attributes and CDATA */
};

/* Names and values by turns, each ending in NUL. */
struct wt_xml_element {
    char *pairs;
    size_t size, capacity;
};

typedef struct parser {
    const wt_xml_handlers *handlers;
    xmlParserCtxtPtr xml;
    const char *file;
    long lines_skipped;
    int depth;
    bool at_end, failed;
    wt_xml_element element;
    char *text;
    size_t text_size, text_capacity;
    wt_error *error;
} parser;

static long line_of(const parser *p) {
    return xmlSAX2GetLineNumber(p->xml) + p->lines_skipped;
}

static void go_on_if(parser *p, bool ok) {
    if (!ok) {
        p->failed = true;
        xmlStopParser(p->xml);
    }
}

static bool is_blank(xmlChar c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

static bool append_trimmed(wt_xml_element *element, const xmlChar *start, const xmlChar *end,
                           wt_error *error) {
    while (start < end && is_blank(*start)) {
        start++;
    }
    while (start < end && is_blank(end[-1])) {
        end--;
    }
    size_t length = (size_t)(end - start);
    if (!WT_RESERVE(element->pairs, element->capacity, element->size + length + 1, error)) {
        return false;
    }
    memcpy(element->pairs + element->size, start, length);
    element->size += length;
    element->pairs[element->size++] = '\0';
    return true;
}

const char *wt_xml_attribute(const wt_xml_element *element, const char *name) {
    for (size_t at = 0; at < element->size;) {
        const char *key = element->pairs + at, *value = key + strlen(key) + 1;
        if (strcmp(key, name) == 0) {
            return value;
        }
        at = (size_t)(value - element->pairs) + strlen(value) + 1;
    }
    return "";
}

/* libxml2 gives five pointers an attribute: name, prefix, namespace, and the value's two ends. */
static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int count, int default_count,
                     const xmlChar **attributes) {
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)default_count;
    parser *p = context;
    if (p->at_end && p->xml->input->cur == p->xml->input->end) {
        p->depth++; /* the file ends inside this tag, and the error is to follow */
        return;
    }
    p->element.size = p->text_size = 0;
    bool ok =
        ++p->depth <= MAX_DEPTH ||
        wt_refuse(p->error, "%s:%ld: elements are nested more than %d deep, which is the limit",
                  p->file, line_of(p), MAX_DEPTH);
    for (const xmlChar **at = attributes; ok && count > 0; count--, at += 5) {
        ok = at[1] || (append_trimmed(&p->element, at[0], at[0] + xmlStrlen(at[0]), p->error) &&
                       append_trimmed(&p->element, at[3], at[4], p->error));
    }
    go_on_if(p, ok && p->handlers->start(p->handlers->context, (const char *)name, &p->element,
                                         line_of(p)));
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
    (void)name, (void)prefix, (void)uri;
    parser *p = context;
    const char *text = "";
    if (p->text_size > 0) {
        p->text[p->text_size] = '\0';
        text = wt_text_trim(p->text);
    }
    p->text_size = 0;
    p->depth--;
    go_on_if(p, p->failed || p->handlers->end(p->handlers->context, text));
}

static void on_text(void *context, const xmlChar *text, int length) {
    parser *p = context;
    size_t size = p->text_size + (size_t)length;
    bool ok = size <= MAX_TEXT_BYTES ||
              wt_refuse(p->error, "%s:%ld: a value is longer than %d bytes, which is the limit",
                        p->file, line_of(p), MAX_TEXT_BYTES);
    ok = ok && WT_RESERVE(p->text, p->text_capacity, size + 1, p->error);
    if (ok) {
        memcpy(p->text + p->text_size, text, (size_t)length);
        p->text_size = size;
    }
    go_on_if(p, ok);
}

static void on_doctype(void *context, const xmlChar *name, const xmlChar *public_id,
                       const xmlChar *system_id) {
    (void)name, (void)public_id, (void)system_id;
    parser *p = context;
    go_on_if(p, wt_refuse(p->error,
                          "%s:%ld: a DOCTYPE is refused, as its entities could expand without "
                          "limit or read other files; remove it",
                          p->file, line_of(p)));
}

/* libxml2 2.12 made the error const. */
#if LIBXML_VERSION >= 21200
typedef const xmlError xml_problem;
#else
typedef xmlError xml_problem;
#endif

static void on_error(void *context, xml_problem *problem) {
    parser *p = context;
    if (p->failed || problem->level != XML_ERR_FATAL) {
        return;
    }
    p->failed = true;
    long line = problem->line + p->lines_skipped;
    const char *message = problem->message ? problem->message : "";
    if (p->at_end && p->depth > 0) {
        wt_error_set(p->error, WT_BAD_INPUT,
                     "%s:%ld: the file ends before its XML does, so it was cut short; copy or "
                     "export it again",
                     p->file, line);
    } else if (problem->code == XML_ERR_NO_MEMORY) {
        wt_error_set(p->error, WT_FAILURE, "%s: out of memory", p->file);
    } else {
        bool ampersand = strcasestr(message, "entity") != NULL;
        wt_error_set(p->error, WT_BAD_INPUT, "%s:%ld: this is not well-formed XML (%.*s); %s",
                     p->file, line, (int)strcspn(message, "\n"), message,
                     ampersand ? "write & as &amp;" : "correct it, or export the file again");
    }
}

static void feed(parser *p, const char *text, size_t size) {
    while (size > 0 && !p->failed) {
        size_t chunk = size < CHUNK_BYTES ? size : CHUNK_BYTES;
        xmlParseChunk(p->xml, text, (int)chunk, 0);
        text += chunk;
        size -= chunk;
    }
}

/* Ends the parse, frees its memory, and returns whether it worked. */
static bool finish(parser *p) {
    p->at_end = true;
    if (!p->failed && xmlParseChunk(p->xml, NULL, 0, 1) != 0 && !p->failed && !p->xml->wellFormed) {
        go_on_if(p, wt_refuse(p->error, "%s: this is not well-formed XML", p->file));
    }
    xmlFreeParserCtxt(p->xml);
    free(p->element.pairs);
    free(p->text);
    return !p->failed;
}

static bool begin(parser *p, int options) {
    xmlSAXHandler sax = {.initialized = XML_SAX2_MAGIC,
                         .startElementNs = on_start,
                         .endElementNs = on_end,
                         .characters = on_text,
                         .cdataBlock = on_text,
                         .ignorableWhitespace = on_text,
                         .internalSubset = on_doctype,
                         .serror = on_error};
    if (!wt_late_load(&wt_late_xml, p->error)) {
        return false;
    }
    xmlInitParser();
    p->xml = xmlCreatePushParserCtxt(&sax, p, NULL, 0, NULL);
    if (!p->xml) {
        return wt_fail(p->error, "%s: out of memory", p->file);
    }
    /* With no DOCTYPE, NOENT can only mean the five entities of XML itself. */
    xmlCtxtUseOptions(p->xml, XML_PARSE_NONET | XML_PARSE_NOENT | options);
    return true;
}

bool wt_xml_parse(const wt_source *source, const wt_xml_handlers *handlers, wt_error *error) {
    parser p = {.handlers = handlers, .file = source->place.file, .error = error};
    size_t start = 0;
    for (; is_blank((xmlChar)source->text[start]); start++) {
        p.lines_skipped += source->text[start] == '\n';
    }
    if (source->text[start] != '<') {
        return wt_refuse(error, "%s: %s; export it again", p.file,
                         start == source->size ? "the file is empty"
                                               : "this is not XML, as it does not start with <");
    }
    if (!begin(&p, XML_PARSE_IGNORE_ENC)) {
        return false;
    }
    feed(&p, source->text + start, source->size - start);
    return finish(&p);
}

/* After a fault in the XML it reads on, since damaged gzip shows only at its end. */
static void feed_file(parser *p, gzFile file) {
    char block[CHUNK_BYTES];
    size_t total = 0;
    int status = Z_OK;
    for (int count;
         (count = gzread(file, block, sizeof block)) > 0 && !(p->failed && gzdirect(file));) {
        feed(p, block, (size_t)count);
        total += (size_t)count;
        if (!wt_gzip_within_limit(p->file, (size_t)gzoffset(file), total, p->error)) {
            p->failed = true;
            return;
        }
    }
    gzerror(file, &status);
    if (status == Z_ERRNO || status == Z_MEM_ERROR) {
        go_on_if(p, wt_fail(p->error, "%s: cannot be read", p->file));
    } else if (status != Z_OK) {
        go_on_if(p,
                 wt_refuse_gzip(p->file, status == Z_BUF_ERROR ? NULL : "its data fail their check",
                                p->error));
    }
}

bool wt_xml_parse_file(const char *path, const wt_xml_handlers *handlers, wt_error *error) {
    parser p = {.handlers = handlers, .file = path, .error = error};
    gzFile file = gzopen(path, "rbe");
    bool ok = file ? begin(&p, 0) : wt_refuse(error, "%s: cannot be read", path);
    if (ok) {
        feed_file(&p, file);
        ok = finish(&p);
    }
    gzclose(file);
    return ok;
}

bool wt_xml_put(FILE *file, const char *text) {
    static const char special[] = "&<>\"\t\n\r";
    static const char *const escapes[] = {"&amp;", "&lt;",  "&gt;", "&quot;",
                                          "&#9;",  "&#10;", "&#13;"};
    bool whole = true;
    for (; *text; text++) {
        unsigned char c = (unsigned char)*text;
        const char *found = c <= '>' ? strchr(special, c) : NULL;
        bool non_character = c == 0xEF && (strncmp(text, "\xEF\xBF\xBE", 3) == 0 ||
                                           strncmp(text, "\xEF\xBF\xBF", 3) == 0);
        if (found) {
            fputs(escapes[found - special], file);
        } else if (c < ' ' || non_character) {
            putc_unlocked(' ', file);
            text += non_character ? 2 : 0;
            whole = false;
        } else {
            putc_unlocked(c, file);
        }
    }
    return whole;
}
