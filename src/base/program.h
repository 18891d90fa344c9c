/* Running another program: found on PATH, with no shell, no input and the C locale. */
#ifndef WT_BASE_PROGRAM_H
#define WT_BASE_PROGRAM_H

#include <stdbool.h>

enum {
    WT_PROGRAM_MESSAGE_SIZE = 256
};

/* The lists end in NULL. */
typedef struct wt_program {
    char *const *arguments;     /* the first is its name */
    const char *folder;         /* where it runs */
    char *const *variables;     /* "NAME=VALUE", over our environment; or NULL */
    const char *const *dropped; /* how the variables of ours start that it does not get */
    const char *output;         /* a file in `folder` for its standard output, or NULL */
    const char *alarm;          /* a message that starts so means failure; or NULL */
    bool offline;               /* it may open no socket, where the kernel can see to that */
} wt_program;

typedef enum wt_program_outcome {
    WT_PROGRAM_FINISHED,
    WT_PROGRAM_FAILED,
    WT_PROGRAM_HUNG, /* it was stopped, having written nothing for too long */
    WT_PROGRAM_MISSING
} wt_program_outcome;

/* Waits for it. `message` gets the first alarm or else the last thing that it said, on one line. */
wt_program_outcome wt_program_run(const wt_program *program, char message[WT_PROGRAM_MESSAGE_SIZE]);

#endif
