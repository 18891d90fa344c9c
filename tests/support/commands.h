/* One small call of each command that writes a folder of results, for promises that all keep. */
#ifndef WT_TESTS_COMMANDS_H
#define WT_TESTS_COMMANDS_H

#include "support/studies.h"

/* Writes the inputs, and returns the NULL-terminated calls: each the arguments, as shell words. */
const char *const *write_sample_calls(void);

/* Runs `script` in sh, with the program as "$wt". */
run_result run_script(const char *script);

/* The checksum and name of each result in `folder`, but for hidden files and a sweep's runs. */
const char *fingerprint(const char *folder);

#endif
