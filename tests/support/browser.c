#include "support/browser.h"

#include <fcntl.h>
#include <jansson.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    PATIENCE_MS = 180000
};

struct browser {
    pid_t process;
    int channel; /* both ways; each message is JSON and a zero byte */
    char unread[1 << 16];
    size_t unread_start, unread_end;
    int last_id;
    const char *session, *address;
};

static const char *text_in(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static char next_byte(browser *page) {
    if (page->unread_start == page->unread_end) {
        struct pollfd wait = {.fd = page->channel, .events = POLLIN};
        ssize_t size = poll(&wait, 1, PATIENCE_MS) == 1
                           ? read(page->channel, page->unread, sizeof page->unread)
                           : -1;
        if (size <= 0) {
            kill(page->process, SIGKILL);
            test_stop(__FILE__, __LINE__,
                      test_format("Chromium does not answer: %s", read_file("chromium.log")));
        }
        page->unread_start = 0;
        page->unread_end = (size_t)size;
    }
    return page->unread[page->unread_start++];
}

static json_t *next_message(browser *page) {
    char *text = NULL;
    size_t size = 0;
    FILE *buffer = open_memstream(&text, &size);
    REQUIRE(buffer);
    for (char byte = next_byte(page); byte; byte = next_byte(page)) {
        fputc(byte, buffer);
    }
    fclose(buffer);
    json_t *message = json_loads(text, 0, NULL);
    free(text);
    REQUIRE(message);
    return message;
}

static void judge_event(const browser *page, const json_t *event) {
    const char *method = text_in(event, "method");
    const json_t *details = json_object_get(event, "params");
    bool wrong = strcmp(method, "Runtime.exceptionThrown") == 0 ||
                 strcmp(method, "Page.javascriptDialogOpening") == 0;
    if (strcmp(method, "Log.entryAdded") == 0) {
        wrong = strcmp(text_in(json_object_get(details, "entry"), "level"), "error") == 0;
    } else if (strcmp(method, "Network.requestWillBeSent") == 0) {
        const char *address = text_in(json_object_get(details, "request"), "url");
        wrong = strcmp(address, page->address) != 0 && strncmp(address, "data:", 5) != 0;
    }
    if (wrong) {
        test_check(false, __FILE__, __LINE__, "%.900s", (char *)test_own(json_dumps(event, 0)));
    }
}

/* Waits for the answer to the last call, or for the event `method`. The caller frees it. */
static json_t *wait_for(browser *page, const char *method) {
    for (;;) {
        json_t *message = next_message(page);
        judge_event(page, message);
        if (method ? strcmp(text_in(message, "method"), method) == 0
                   : json_integer_value(json_object_get(message, "id")) == page->last_id) {
            return message;
        }
        json_decref(message);
    }
}

static void post(browser *page, const char *method, const char *parameters) {
    const char *text =
        test_format("{\"id\":%d,%s\"method\":\"%s\",\"params\":%s}", ++page->last_id,
                    page->session ? test_format("\"sessionId\":\"%s\",", page->session) : "",
                    method, parameters);
    REQUIRE(send(page->channel, text, strlen(text) + 1, MSG_NOSIGNAL) > 0);
}

/* Returns the text at `key` of the result, or of the result's own "result". */
static const char *call(browser *page, const char *method, const char *parameters,
                        const char *key) {
    post(page, method, parameters);
    json_t *answer = wait_for(page, NULL);
    const json_t *result = json_object_get(answer, "result");
    if (!result || json_object_get(result, "exceptionDetails")) {
        test_check(false, __FILE__, __LINE__, "%s: %.900s", parameters,
                   (char *)test_own(json_dumps(answer, 0)));
    }
    const json_t *inner = json_object_get(result, "result");
    const char *text = test_format("%s", text_in(inner ? inner : result, key));
    json_decref(answer);
    return text;
}

void browser_send(browser *page, const char *method, const char *parameters) {
    call(page, method, parameters, "");
}

/* Chromium reads from descriptor 3 and writes to 4. The flags keep it off the network. */
static bool start(browser *page, int its_end) {
    const char *arguments[] = {"chromium",
                               "--headless",
                               "--remote-debugging-pipe",
                               "--user-data-dir=chromium-profile",
                               "--disable-gpu",
                               "--disable-quic",
                               "--no-first-run",
                               "--disable-background-networking",
                               "--disable-component-update",
                               "--disable-sync",
                               "--host-resolver-rules=MAP * ~NOTFOUND",
                               geteuid() == 0 ? "--no-sandbox" : NULL,
                               NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, its_end, 3);
    posix_spawn_file_actions_adddup2(&actions, its_end, 4);
    posix_spawn_file_actions_addopen(&actions, 1, "chromium.log", O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&actions, 1, 2);
    int fault =
        posix_spawnp(&page->process, "chromium", &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return fault == 0;
}

browser *browser_open(const char *path, int width, int height) {
    browser *page = test_own(calloc(1, sizeof *page));
    const char *full_path = test_own(realpath(path, NULL));
    int ends[2];
    REQUIRE(page && full_path && socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0);
    bool started = start(page, ends[1]);
    close(ends[1]);
    if (!started) {
        close(ends[0]);
        test_skip("there is no chromium on PATH");
    }
    page->channel = ends[0];
    page->address = test_format("file://%s", full_path);
    const char *target = call(page, "Target.createTarget", "{\"url\":\"about:blank\"}", "targetId");
    page->session =
        call(page, "Target.attachToTarget",
             test_format("{\"targetId\":\"%s\",\"flatten\":true}", target), "sessionId");
    browser_send(page, "Runtime.enable", "{}");
    browser_send(page, "Log.enable", "{}");
    browser_send(page, "Network.enable", "{}");
    browser_send(page, "Page.enable", "{}");
    browser_send(
        page, "Emulation.setDeviceMetricsOverride",
        test_format("{\"width\":%d,\"height\":%d,\"deviceScaleFactor\":1,\"mobile\":false}", width,
                    height));
    post(page, "Page.navigate", test_format("{\"url\":\"%s\"}", page->address));
    json_decref(wait_for(page, "Page.loadEventFired"));
    return page;
}

void browser_close(browser *page) {
    CHECK_TEXT(browser_text(page, "document.readyState"), "complete"); /* and hears late errors */
    page->session = NULL;
    post(page, "Browser.close", "{}");
    waitpid(page->process, NULL, 0);
    close(page->channel);
}

const char *browser_text(browser *page, const char *expression) {
    json_t *parameters =
        json_pack("{s:s,s:b}", "expression",
                  test_format("new Promise(drawn => requestAnimationFrame(() => setTimeout(drawn)))"
                              ".then(() => %s).then(String)",
                              expression),
                  "awaitPromise", 1);
    const char *text = test_own(json_dumps(parameters, 0));
    json_decref(parameters);
    return call(page, "Runtime.evaluate", text, "value");
}

double browser_number(browser *page, const char *expression) {
    return strtod(browser_text(page, test_format("Number(%s)", expression)), NULL);
}

const char *browser_read(browser *page, const char *selector) {
    return browser_text(
        page,
        test_format("[document.querySelector('%s')].map(e => e.offsetParent ? e.innerText : '')",
                    selector));
}

browser_point browser_find(browser *page, const char *selector, double across, double down) {
    const char *element = test_format("document.querySelector('%s')", selector);
    browser_text(page, test_format("%s.scrollIntoView({block: 'center'})", element));
    const char *both = browser_text(
        page, test_format("[%s.getBoundingClientRect()].map(box => "
                          "[box.left + %g * box.width, box.top + %g * box.height].join(' '))",
                          element, across, down));
    char *rest = NULL;
    double x = strtod(both, &rest);
    return (browser_point){x, strtod(rest, NULL)};
}

void browser_mouse(browser *page, const char *type, browser_point at) {
    browser_send(
        page, "Input.dispatchMouseEvent",
        test_format("{\"type\":\"%s\",\"x\":%g,\"y\":%g,\"button\":\"%s\",\"clickCount\":1}", type,
                    at.x, at.y, strcmp(type, "mouseMoved") == 0 ? "none" : "left"));
}

void browser_click(browser *page, const char *selector) {
    browser_point at = browser_find(page, selector, 0.5, 0.5);
    browser_mouse(page, "mousePressed", at);
    browser_mouse(page, "mouseReleased", at);
}

void browser_press(browser *page, const char *key, int code) {
    for (int up = 0; up < 2; up++) {
        browser_send(page, "Input.dispatchKeyEvent",
                     test_format("{\"type\":\"%s\",\"key\":\"%s\",\"windowsVirtualKeyCode\":%d}",
                                 up ? "keyUp" : "rawKeyDown", key, code));
    }
}
