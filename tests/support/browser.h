/* Headless Chromium, driven through its DevTools pipe, so that pages get real input events. */
#ifndef WT_TESTS_BROWSER_H
#define WT_TESTS_BROWSER_H

#include "support/files.h"

typedef struct browser browser;

/* Loads the HTML file at `path` in a window of that size. Skips the test if there is no chromium
 * on PATH. From here on, an error in a script or a request for anything else fails the test. */
browser *browser_open(const char *path, int width, int height);
void browser_close(browser *page);

/* The value of a JavaScript expression, once the page has drawn what is pending. */
const char *browser_text(browser *page, const char *expression);
double browser_number(browser *page, const char *expression);

/* The visible text of the element that the CSS `selector` finds. */
const char *browser_read(browser *page, const char *selector);

/* Calls a DevTools method, with its parameters in JSON. */
void browser_send(browser *page, const char *method, const char *parameters);

typedef struct browser_point {
    double x, y;
} browser_point;

/* Scrolls to an element and gives the point at those shares of its width and height. */
browser_point browser_find(browser *page, const char *selector, double across, double down);

/* `type` is mouseMoved, mousePressed or mouseReleased. */
void browser_mouse(browser *page, const char *type, browser_point at);
void browser_click(browser *page, const char *selector);

/* Presses a key, such as "+" or "ArrowLeft", that has the Windows key `code`. */
void browser_press(browser *page, const char *key, int code);

#endif
